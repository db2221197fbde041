import type { ParserInput } from "../../tools/notation.js";
import { Profile } from "../../tools/profile.js";
import type { Tracer } from "../../tools/subject.js";
import { traceTree } from "../../tools/trace.js";
import { printAside } from "./terminal.js";

export interface ObserverFlags {
  trace?: boolean;
  traceRules?: string[];
  profile?: boolean;
}

const BATCH_LINES = 1000;

/** The trace and the profile of `fex run`. They go to standard error, so that standard output stays JSON. */
export class Observer {
  readonly #flags: ObserverFlags;
  readonly #profile: Profile | undefined;
  readonly #lines: string[] = [];

  constructor(flags: ObserverFlags) {
    this.#flags = flags;
    this.#profile = flags.profile ? new Profile() : undefined;
  }

  /** The parse options for one input. There is no tracer unless one is needed, since it slows the parse. */
  optionsFor(input?: ParserInput): { tracer?: Tracer } {
    const { trace, traceRules: rules } = this.#flags;
    const tree = trace || rules ? traceTree((line) => this.#add(line), { rules, input }) : undefined;
    const count = this.#profile?.tracer();
    if (!tree && !count) return {};
    return {
      tracer(event) {
        tree?.(event);
        count?.(event);
      },
    };
  }

  flush(): void {
    if (this.#lines.length > 0) printAside(this.#lines.splice(0).join("\n"));
  }

  finish(): void {
    if (this.#profile) printAside(this.#profile.table());
  }

  #add(line: string): void {
    if (this.#lines.push(line) >= BATCH_LINES) this.flush();
  }
}
