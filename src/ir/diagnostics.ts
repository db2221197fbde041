import { codeFrame, visibleLines } from "../runtime/errors/code-frame.js";
import type { SourceLocation } from "../runtime/errors/location.js";
import { locationOf, type Place } from "./source.js";

export const SEVERITIES = {
  syntax: "error",
  "undefined-rule": "error",
  "duplicate-rule": "error",
  "duplicate-label": "error",
  "reserved-label": "error",
  "empty-loop": "error",
  "template-arguments": "error",
  "template-depth": "error",
  "ambiguous-operator": "error",
  "no-base-case": "error",
  import: "error",
  input: "error",
  type: "error",
  limit: "error",
  "unused-rule": "warning",
  unreachable: "warning",
  "skip-inside-word": "warning",
  "mixed-skip": "warning",
  "untyped-cycle": "warning",
  exponential: "warning",
  "mutated-result": "warning",
  "hidden-effect": "warning",
} as const;

export type DiagnosticCode = keyof typeof SEVERITIES;

export interface Diagnostic {
  severity: "error" | "warning";
  code: DiagnosticCode;
  /** What is wrong and, where there is one, the fix. */
  message: string;
  /** `source` is the grammar's path. */
  location: SourceLocation;
  /** The other place, where a problem has two. */
  related?: { message: string; location: SourceLocation };
  /** All of the above as text, with code frames. */
  formatted: string;
}

export interface Related {
  message: string;
  place: Place;
}

export function diagnostic(code: DiagnosticCode, message: string, place: Place, related?: Related): Diagnostic {
  const severity = SEVERITIES[code];
  const location = locationOf(place);
  const formatted = `${severity}[${code}]: ${visibleLines(message)}\n${codeFrame(place.file.index, location)}`;
  if (!related) return { severity, code, message, location, formatted };
  const other = locationOf(related.place);
  return {
    severity,
    code,
    message,
    location,
    related: { message: related.message, location: other },
    formatted: `${formatted}\nnote: ${related.message}\n${codeFrame(related.place.file.index, other)}`,
  };
}

/** Thrown for a grammar that has errors. `diagnostics` holds its warnings too. */
export class GrammarError extends Error {
  override name = "GrammarError";
  readonly diagnostics: Diagnostic[];

  constructor(diagnostics: Diagnostic[]) {
    super(diagnostics.map(({ formatted }) => formatted).join("\n\n"));
    this.diagnostics = diagnostics;
  }
}

/** For a stage that stops at its one error. */
export function errorAt(code: DiagnosticCode, message: string, place: Place): GrammarError {
  return new GrammarError([diagnostic(code, message, place)]);
}

/** Gathers what the stages find. A template is checked once for each use, so repeats are dropped. */
export class Problems {
  readonly #found = new Map<string, Diagnostic>();
  readonly #silenced: (Place & { code?: string })[] = [];

  report(code: DiagnosticCode, message: string, place: Place, related?: Related): void {
    const key = `${code} ${place.start} ${place.file.path}`;
    const isSilenced = this.#silenced.some(
      (rule) =>
        (rule.code ?? code) === code && rule.file === place.file && rule.start <= place.start && place.start < rule.end,
    );
    if (!isSilenced && !this.#found.has(key)) this.#found.set(key, diagnostic(code, message, place, related));
  }

  /** Drops warnings of this code that start within the place. Errors cannot be silenced. */
  silence(code: string, place: Place): void {
    if (SEVERITIES[code as DiagnosticCode] === "warning") this.#silenced.push({ code, ...place });
  }

  /** Drops all that is reported within the place from now on. */
  mute(place: Place): void {
    this.#silenced.push(place);
  }

  /** File by file, from top to bottom. */
  list(): Diagnostic[] {
    const all = [...this.#found.values()];
    const files = [...new Set(all.map(({ location }) => location.source))];
    const rank = ({ location }: Diagnostic): number => files.indexOf(location.source);
    return all.sort((a, b) => rank(a) - rank(b) || a.location.start.offset - b.location.start.offset);
  }

  throwIfErrors(): void {
    if ([...this.#found.values()].some(({ severity }) => severity === "error")) this.fail();
  }

  fail(): never {
    throw new GrammarError(this.list());
  }

  /** For a problem after which the compiler cannot go on. */
  abort(code: DiagnosticCode, message: string, place: Place): never {
    this.report(code, message, place);
    return this.fail();
  }
}
