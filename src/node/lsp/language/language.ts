import { areUnchanged, stampOf } from "../../files.js";
import { Thread } from "../thread.js";
import type { ParserApi, ParserData, Status } from "./parser-thread.js";

const LOAD_SECONDS = 30;

/** The parser of the user's grammar. While the grammar has errors, that of its last good state. */
export class Language {
  readonly #data: ParserData;
  #thread: Promise<Thread<ParserApi> | undefined> = Promise.resolve(undefined);
  #stamps: ReadonlyMap<string, string> | undefined;
  #isLoading = false;

  constructor(data: ParserData) {
    this.#data = data;
  }

  /** It waits for a load that is under way. `undefined` if the grammar has never been good. */
  get thread(): Promise<Thread<ParserApi> | undefined> {
    return this.#thread;
  }

  /** Loads the grammar if any of its files has changed. `failure` says why that did not work. */
  async reload(): Promise<"unchanged" | "loaded" | { failure: string }> {
    const isCurrent = this.#stamps && areUnchanged(this.#stamps);
    if (isCurrent || this.#isLoading) return "unchanged";
    this.#isLoading = true;
    const data = { ...this.#data };
    const known = new Map([data.grammar, ...(this.#stamps?.keys() ?? [])].map((path) => [path, stampOf(path)]));
    const old = this.#thread;
    const fresh = new Thread<ParserApi>(new URL("parser-thread.js", import.meta.url), data);
    const status = fresh.call("status", [], { seconds: LOAD_SECONDS }).then(
      (found) => found!,
      (error: Error): Status => ({ stamps: known, failure: `${data.grammar}: Its module code ${error.message}.` }),
    );
    this.#thread = status.then(({ failure }) => (failure === undefined ? fresh : old));
    const { stamps, snapshot, failure } = await status;
    data.good = snapshot;
    (failure === undefined ? await old : fresh)?.stop();
    [this.#stamps, this.#isLoading] = [stamps, false];
    return failure === undefined ? "loaded" : { failure };
  }
}
