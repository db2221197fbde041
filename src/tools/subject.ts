/** What the tools need of a loaded parser. */
import type { LocatedError } from "../runtime/errors/located-error.js";
import type { SourceLocation } from "../runtime/errors/location.js";
import type { ParserInput } from "./notation.js";

export interface RuleEvent {
  /** `alternative` is sent only by a parser that was loaded for coverage. */
  type: "enter" | "match" | "fail" | "alternative";
  rule: string;
  location: SourceLocation;
  reused: boolean;
}

export type Tracer = (event: RuleEvent) => void;

export interface Subject {
  tryParse(
    input: ParserInput,
    options: { startRule?: string | undefined; tracer?: Tracer | undefined },
  ): { ok: true; value: unknown } | { ok: false; errors: LocatedError[]; value?: unknown };
}
