/**
 * Where the grammar's code runs: a worker inside a frame that is sandboxed without `allow-same-origin`. The opaque origin
 * keeps it from the page and the site's storage, and the frame's policy keeps it from the network.
 */
import { readReply, type Frame, type Result, type Script, type Step } from "../sandbox/protocol.js";
import { element } from "./dom.js";
import { scripts } from "./embedded.js";

/** The page's policy holds in the frame too, and allows no inline script there but the frame's own. */
const POLICY = "default-src 'none'; script-src 'unsafe-inline' 'unsafe-eval'; worker-src blob:";

/** A step may take this long, and a second more for every so many characters of input. */
const SECONDS = 3;
const CHARACTERS_A_SECOND = 20_000;

/** For starting the worker and reading the script, where no code of the grammar runs. */
const SECONDS_TO_START = 60;

/** Time is counted in ticks, so that it stands still while the whole page does. */
const TICKS_A_SECOND = 10;

const DOING: Record<Step, string> = {
  compile: "starting the parser",
  load: "running the module code",
  parse: "parsing",
  highlight: "making the tree",
  tree: "listing the tree",
  trace: "tracing",
};

const ENDLESS_PARSE = "The grammar's code loops, or the parse backtracks too much.";
const CAUSES: Partial<Record<Step, string>> = {
  compile: "The browser may not allow workers in a sandboxed frame.",
  load: "It loops, or waits for something that does not come.",
};

/** A step did not give its result. */
export class RunError extends Error {
  override name = "RunError";
  /** Those of an exception. */
  readonly frames: Frame[];

  constructor(message: string, frames: Frame[] = []) {
    super(message);
    this.frames = frames;
  }
}

/** Takes one step of a run. Rejects with `RunError`, or with the reason of the run's signal. */
export type TakeStep = <Name extends Step>(step: Name) => Promise<Result<Name>>;

export class Sandbox {
  #frame: Promise<HTMLIFrameElement> | undefined;

  /** Each run has a new worker, which ends when `signal` aborts. So no state or timer of the grammar outlasts its run. */
  async start(script: Script, input: string, signal: AbortSignal): Promise<TakeStep> {
    const frame = await (this.#frame ??= openFrame());
    signal.throwIfAborted();
    const { port1: port, port2 } = new MessageChannel();
    // An opaque origin cannot be named as the target.
    frame.contentWindow!.postMessage({ code: scripts.sandbox, job: { script, input } }, "*", [port2]);
    signal.addEventListener("abort", () => {
      port.close();
      frame.contentWindow?.postMessage(null, "*");
    });

    return async (step) => {
      signal.throwIfAborted();
      const seconds = step === "compile" ? SECONDS_TO_START : SECONDS + Math.floor(input.length / CHARACTERS_A_SECOND);
      port.postMessage(step);
      const message = await nextMessage(port, seconds, signal);
      signal.throwIfAborted();
      if (!message) {
        // Code that has used up the memory takes the frame's process with it.
        frame.remove();
        this.#frame = undefined;
        throw new RunError(`Stopped after ${seconds} seconds of ${DOING[step]}. ${CAUSES[step] ?? ENDLESS_PARSE}`);
      }
      const reply = readReply(step, message.data);
      if (!reply) throw new RunError(`The grammar's code garbled the result of ${DOING[step]}.`);
      if ("thrown" in reply) throw new RunError(`The grammar's code threw ${reply.thrown}`, reply.frames);
      return reply.result;
    };
  }
}

function openFrame(): Promise<HTMLIFrameElement> {
  const srcdoc = `<!doctype html><meta http-equiv="Content-Security-Policy" content="${POLICY}"><script>${scripts.frame}</script>`;
  const frame = element("iframe", { sandbox: "allow-scripts", hidden: "", title: "Sandbox", srcdoc });
  return new Promise((resolve) => {
    frame.onload = () => resolve(frame);
    document.body.append(frame);
  });
}

/** `undefined` if the time runs out or the signal aborts first. */
function nextMessage(port: MessagePort, seconds: number, signal: AbortSignal): Promise<MessageEvent | undefined> {
  return new Promise((resolve) => {
    let ticks = seconds * TICKS_A_SECOND;
    const timer = setInterval(() => (--ticks === 0 || signal.aborted) && finish(), 1000 / TICKS_A_SECOND);
    const finish = (message?: MessageEvent): void => {
      clearInterval(timer);
      resolve(message);
    };
    port.onmessage = finish;
  });
}
