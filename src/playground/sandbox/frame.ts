/**
 * The script of the sandboxed frame. A worker that it makes from a blob has the frame's opaque origin and its content
 * security policy. A message with a port starts a worker, and any message ends the one before.
 */
let address: string | undefined;
let worker: Worker | undefined;

addEventListener("message", ({ source, data, ports }: MessageEvent<{ code: string; job: unknown }>) => {
  if (source !== parent) return;
  worker?.terminate();
  if (ports.length === 0) return;
  address ??= URL.createObjectURL(new Blob([data.code], { type: "text/javascript" }));
  worker = new Worker(address);
  worker.postMessage(data.job, [...ports]);
});
