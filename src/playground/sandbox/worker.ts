/** The sandbox's worker. It gets a script and an input, and then takes each step that the page names on the port. */
import type { Script, Step } from "./protocol.js";
import { Steps } from "./steps.js";
import { describeThrown } from "./thrown.js";

function serve({ data: { script, input }, ports: [port] }: MessageEvent<{ script: Script; input: string }>): void {
  const steps = new Steps(script, input);
  port!.onmessage = async ({ data: step }: MessageEvent<Step>) => {
    try {
      port!.postMessage(JSON.stringify({ result: await steps[step]() }));
    } catch (thrown) {
      port!.postMessage(JSON.stringify(describeThrown(thrown)));
    }
  };
}

// Further workers would be as confined as this one, but could take up every core.
Reflect.deleteProperty(globalThis, "Worker");
addEventListener("message", serve, { once: true });
