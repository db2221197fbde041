import type { Project } from "../compiler/project.js";
import type { Answer, Question, Services } from "../compiler/worker.js";
import type { State } from "../state.js";
import { examples, scripts } from "./embedded.js";

/** An answer that is no longer wanted is awaited this many milliseconds more, since a new worker is slow at first. */
const GRACE = 5000;

const ADDRESS = URL.createObjectURL(new Blob([scripts.compiler], { type: "text/javascript" }));

export function projectOf({ files, start }: State): Project {
  return { files, start, examples: examples.map((example) => example.files[0]) };
}

/** The compiler in its worker. It takes one question at a time, for as long as that needs. */
export class Compiler {
  #worker: Worker | undefined;
  #queue: Promise<unknown> = Promise.resolve();

  /** A question is dropped if `signal` aborts before its turn. */
  ask<Service extends keyof Services>(
    signal: AbortSignal,
    service: Service,
    ...args: Parameters<Services[Service]>
  ): Promise<ReturnType<Services[Service]>> {
    const answer = this.#queue.then(() => this.#send({ service, args }, signal));
    this.#queue = answer.catch(() => undefined);
    return answer as Promise<ReturnType<Services[Service]>>;
  }

  async #send(question: Question, signal: AbortSignal): Promise<unknown> {
    signal.throwIfAborted();
    const worker = (this.#worker ??= new Worker(ADDRESS));
    const { promise, resolve } = withResolver<Answer>();
    const discard = (failure: string): void => {
      worker.terminate();
      this.#worker = undefined;
      resolve({ failure });
    };
    let timer: ReturnType<typeof setTimeout> | undefined;
    const onAbort = (): void => void (timer = setTimeout(discard, GRACE, "It was stopped."));
    signal.addEventListener("abort", onAbort);
    worker.onmessage = ({ data }: MessageEvent<Answer>) => resolve(data);
    worker.onerror = ({ message }) => discard(message ?? "Its worker did not start.");
    worker.postMessage(question);

    const answer = await promise;
    signal.removeEventListener("abort", onAbort);
    clearTimeout(timer);
    if ("failure" in answer) throw new Error(`The compiler failed. ${answer.failure}`);
    return answer.result;
  }
}

function withResolver<Value>(): { promise: Promise<Value>; resolve: (value: Value) => void } {
  let resolve!: (value: Value) => void;
  const promise = new Promise<Value>((given) => (resolve = given));
  return { promise, resolve };
}
