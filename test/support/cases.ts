/**
 * Case files. `## title` starts a case. Plain lines are its grammar, `case.fex`; `@ path` starts a further file (or,
 * before any plain line, names the grammar). Each `> ` line is a check, with JavaScript on both sides of `==>`:
 *
 *   > input ==> value                    parse(input) is deeply equal to the value
 *   > input ==> fails("2:5", "text", …)  it throws a ParseError there (null: anywhere) whose message has each text
 *   > run code ==> value                 the same for any code, which sees p, errorOf(input, options), collect,
 *                                        and for syntax trees outline(node) and leaves(node)
 *   > error code 2:5, > warning code     compile reports that; the place is optional
 *   > clean                              compile reports nothing
 *   > type A ==> B                       the types are the same: P is the module, Result what parse returns
 */
import { join } from "node:path";
import { inspect, isDeepStrictEqual } from "node:util";
import { compile, GrammarError, type Diagnostic } from "../../src/node/index.js";
import type { ParseOptions, Parser } from "../../src/core/parser.js";
import { loadWith } from "./compiler.js";
import { withFiles, type TextFile } from "./folder.js";
import { strictTypeProblems, type TypedGrammar } from "./strict-types.js";
import { leaves, outline } from "./trees.js";

export type Check = { line: string } & (
  | { kind: "parse" | "run" | "type"; subject: string; wanted: string }
  | { kind: "error" | "warning"; code: string; place: string | undefined }
  | { kind: "clean" }
);

export interface TestCase {
  title: string;
  /** The root grammar first. */
  files: TextFile[];
  checks: Check[];
}

/** Throws for a file without cases, a case without checks, and a check that cannot be read. */
export function readCases(text: string): TestCase[] {
  const blocks = text.replaceAll("\r\n", "\n").split(/^## /m).slice(1);
  if (blocks.length === 0) throw new Error('There is no case: each starts with "## title".');
  return blocks.map(readCase);
}

function readCase(block: string): TestCase {
  const [title = "", ...lines] = block.split("\n");
  const files = [{ name: "case.fex", text: "" }];
  const checks: Check[] = [];
  for (const line of lines) {
    if (line.startsWith("> ")) checks.push(readCheck(line.slice(2).trim()));
    else if (line.startsWith("@ ")) files.push({ name: line.slice(2).trim(), text: "" });
    else files.at(-1)!.text += `${line}\n`;
  }
  if (checks.length === 0) throw new Error(`The case "${title}" checks nothing.`);
  if (files.length > 1 && files[0]!.text.trim() === "") files.shift();
  return { title, files, checks };
}

function readCheck(line: string): Check {
  if (line === "clean") return { line, kind: "clean" };
  const [, severity, code, place] = /^(error|warning) ([\w-]+)(?: (\d+:\d+))?$/.exec(line) ?? [];
  if (code) return { line, kind: severity as "error" | "warning", code, place };
  const [, kind = "parse", subject, wanted] = /^(?:(run|type) )?(.+) ==> (.+)$/s.exec(line) ?? [];
  if (!subject || !wanted) throw new Error(`This is no check: > ${line}`);
  return { line, kind: kind as "parse" | "run" | "type", subject, wanted };
}

export function typedGrammarOf({ files, checks }: TestCase): TypedGrammar {
  const streams = checks.some(({ line }) => line.includes("parseEach"));
  return {
    files,
    options: { with: streams ? ["stream"] : [] },
    sameTypes: checks.flatMap((check) => (check.kind === "type" ? [[check.subject, check.wanted]] : [])),
  };
}

/**
 * Runs a case with the optimizer on and off, and throws an error that lists each check that does not hold.
 * `types: false` is for callers that check the types of many cases in one program.
 */
export async function runCase(testCase: TestCase, { types = true } = {}): Promise<void> {
  const { files, checks } = testCase;
  const problems = await withFiles(files, async (folder) => {
    const [source, options] = [files[0]!.text, { filename: join(folder, files[0]!.name) }];
    const found: string[] = [];
    if (checks.some((check) => !("subject" in check))) {
      const { diagnostics } = await compile(source, { ...options, format: false }).catch(keepGrammarError);
      found.push(...checks.flatMap((check) => diagnosticProblems(check, diagnostics)));
    }
    if (checks.some(({ kind }) => kind === "parse" || kind === "run")) {
      for (const [optimizer, hooks] of Object.entries({ on: {}, off: { passes: [] } })) {
        const parser = await loadWith(source, options, hooks);
        for (const check of checks) {
          const problem = await valueProblem(check, parser);
          if (problem) found.push(`> ${check.line}\n    with the optimizer ${optimizer}, ${problem}`);
        }
      }
    }
    return found;
  });
  if (types && checks.some(({ kind }) => kind === "type")) {
    problems.push(...(await strictTypeProblems([typedGrammarOf(testCase)])).flat());
  }
  if (problems.length > 0) throw new Error([testCase.title, ...problems].join("\n"));
}

function keepGrammarError(error: unknown): GrammarError {
  if (error instanceof GrammarError) return error;
  throw error;
}

const placeOf = ({ location: { start } }: Pick<Diagnostic, "location">) => `${start.line}:${start.column}`;

function diagnosticProblems(check: Check, diagnostics: Diagnostic[]): string[] {
  if ("subject" in check) return [];
  const holds =
    check.kind === "clean"
      ? diagnostics.length === 0
      : diagnostics.some(
          (found) =>
            found.severity === check.kind &&
            found.code === check.code &&
            (!check.place || check.place === placeOf(found)),
        );
  const listed = diagnostics.map((found) => `${found.severity} ${found.code} ${placeOf(found)}`);
  return holds ? [] : [`> ${check.line}\n    the compiler reported ${listed.join(", ") || "nothing"}`];
}

export class WantedFailure {
  readonly place: string | null;
  readonly texts: string[];

  constructor(place: string | null = null, ...texts: string[]) {
    this.place = place;
    this.texts = texts;
  }

  isMetBy(place: string, message: string): boolean {
    return (this.place ?? place) === place && this.texts.every((text) => message.includes(text));
  }
}

/** Evaluates one side of a check. */
export function evaluateSide(code: string, parser?: Parser): unknown {
  const scope = {
    p: parser,
    fails: (place?: string | null, ...texts: string[]) => new WantedFailure(place, ...texts),
    errorOf: (input: string, options?: ParseOptions) => {
      const result = parser!.tryParse(input, options);
      return result.ok ? undefined : result.errors[0];
    },
    outline,
    leaves,
    collect: async (items: AsyncIterable<unknown>) => {
      const collected = [];
      for await (const item of items) collected.push(item);
      return collected;
    },
  };
  return new Function(...Object.keys(scope), `return (async () => (${code}\n))()`)(...Object.values(scope));
}

async function valueProblem(check: Check, parser: Parser): Promise<string | undefined> {
  if (check.kind !== "parse" && check.kind !== "run") return undefined;
  const wanted = await evaluateSide(check.wanted, parser);
  try {
    const subject = await evaluateSide(check.subject, parser);
    const got = check.kind === "run" ? subject : parser.parse(subject as string);
    if (isDeepStrictEqual(got, wanted)) return undefined;
    return `it gave ${inspect(got, { depth: 8, breakLength: Infinity }).slice(0, 500)}`;
  } catch (error) {
    if (!(error instanceof parser.SyntaxError)) return `it threw ${String(error)}`;
    const isWanted = wanted instanceof WantedFailure && wanted.isMetBy(placeOf(error), error.message);
    return isWanted ? undefined : `it failed at ${placeOf(error)}: ${error.message}`;
  }
}
