/** Work that may be slow, or may never end, runs in a worker thread, so that the server goes on answering. */
import { parentPort, Worker } from "node:worker_threads";

type Methods<Api> = { [Name in keyof Api]: (...args: never[]) => unknown };
type Reply = { value: unknown } | { failure: string };

export interface CallLimits {
  /** After this long, the thread is stopped. The time that a call waits for earlier ones does not count. */
  seconds: number;
  /** Asked when it is the call's turn. */
  isWanted?: () => boolean;
  /** Told before the next call's turn. */
  onFailure?: () => void;
}

/** Its message is the end of a sentence about the thread's work, such as "did not finish within 10 seconds". */
export class ThreadFailure extends Error {
  override name = "ThreadFailure";
}

/** It runs one call at a time. The worker starts with the first, and again after it has ended. */
export class Thread<Api extends Methods<Api>> {
  readonly #script: URL;
  readonly #data: unknown;
  #worker: Worker | undefined;
  #settle: ((reply: Reply) => void) | undefined;
  #last: Promise<unknown> = Promise.resolve();

  /** The script calls `answerCalls`, and gets `data` as `workerData`. */
  constructor(script: URL, data?: unknown) {
    this.#script = script;
    this.#data = data;
  }

  /** Gives `undefined` if the call is no longer wanted. Throws `ThreadFailure`. */
  call<Name extends keyof Api>(
    name: Name,
    args: Parameters<Api[Name]>,
    { seconds, isWanted = () => true, onFailure }: CallLimits,
  ): Promise<Awaited<ReturnType<Api[Name]>> | undefined> {
    const result = this.#last.then(() => (isWanted() ? this.#run({ name, args }, seconds) : undefined));
    this.#last = result.catch(() => onFailure?.());
    return result as Promise<Awaited<ReturnType<Api[Name]>> | undefined>;
  }

  /** Once the calls that have been made are answered. */
  stop(): void {
    this.#last = this.#last.then(() => this.#end("was stopped"));
  }

  async #run(message: object, seconds: number): Promise<unknown> {
    const timer = setTimeout(() => this.#end(`did not finish within ${seconds} seconds`), seconds * 1000);
    const reply = await new Promise<Reply>((settle) => {
      this.#settle = settle;
      (this.#worker ??= this.#start()).postMessage(message);
    }).finally(() => clearTimeout(timer));
    if ("failure" in reply) throw new ThreadFailure(reply.failure);
    return reply.value;
  }

  #start(): Worker {
    // Standard output carries the protocol, and a grammar's code may print.
    const worker = new Worker(this.#script, { workerData: this.#data, stdout: true });
    worker.stdout.on("data", (chunk: Buffer) => process.stderr.write(chunk));
    const ended = (failure: string): void => void (worker === this.#worker && this.#end(failure));
    return worker
      .on("message", (reply: Reply) => worker === this.#worker && this.#settle?.(reply))
      .on("error", (error) => ended(threw(error)))
      .on("exit", () => ended("ended its thread"));
  }

  #end(failure: string): void {
    void this.#worker?.terminate();
    this.#worker = undefined;
    this.#settle?.({ failure });
  }
}

/** For the script of a thread. */
export function answerCalls<Api extends Methods<Api>>(api: Api): void {
  const port = parentPort!;
  port.on("message", async ({ name, args }: { name: keyof Api; args: never[] }) => {
    try {
      port.postMessage({ value: await api[name](...args) } satisfies Reply);
    } catch (error) {
      port.postMessage({ failure: threw(error) } satisfies Reply);
    }
  });
}

function threw(error: unknown): string {
  return `threw ${error instanceof Error && process.env.FEX_DEBUG ? error.stack : String(error)}`;
}
