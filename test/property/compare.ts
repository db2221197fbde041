/** Holds the builds of a grammar to a judge, and shrinks what disagrees. */
import { inspect, isDeepStrictEqual } from "node:util";
import { GrammarError } from "../../src/node/index.js";
import type { Parser } from "../../src/core/parser.js";
import type { TextFile } from "../support/folder.js";
import { buildParser, withoutHanging, type Build } from "./parsers.js";
import { describeExample, shrink, type Example } from "./shrink.js";

export interface Difference {
  /** Shrinking keeps to one kind of difference. */
  kind: string;
  got: unknown;
  wanted: unknown;
}

/** Is given a grammar once, and then each of its parsers with each input. */
export type Judge = (
  files: TextFile[],
) => (parser: Parser, input: string) => Difference | undefined | Promise<Difference | undefined>;

export function difference(kind: string, got: unknown, wanted: unknown): Difference | undefined {
  return isDeepStrictEqual(got, wanted) ? undefined : { kind, got, wanted };
}

export async function findFault(judge: Judge, files: TextFile[], inputs: string[], builds: Build[]) {
  const check = judge(files);
  for (const build of builds) {
    const parser = await buildParser(files, build).catch((error: Error) => error);
    if (parser instanceof Error) return describeRefusal(files, build, parser);
    const fault = await withoutStacks(async () => {
      for (const input of inputs.slice(passedAtOnce(inputs, (input) => check(parser, input)))) {
        const found = await check(parser, input);
        if (found) return { input, found };
      }
      return undefined;
    });
    if (fault) return describeDifference(judge, { files, input: fault.input }, build, fault.found);
  }
  return undefined;
}

/** Parsers make errors by the million here, and stack traces would be most of their cost. */
export async function withoutStacks<T>(job: () => Promise<T>): Promise<T> {
  const { stackTraceLimit } = Error;
  Error.stackTraceLimit = 0;
  return job().finally(() => (Error.stackTraceLimit = stackTraceLimit));
}

/** How many inputs pass under one watch for a hang. The rest get a watch each, which tells the input that hangs. */
function passedAtOnce(inputs: string[], check: (input: string) => unknown): number {
  let passed = 0;
  try {
    withoutHanging(() => {
      while (passed < inputs.length && !check(inputs[passed]!)) passed++;
    });
  } catch {
    // It happens again under the input's own watch.
  }
  return passed;
}

async function describeRefusal(files: TextFile[], build: Build, error: Error): Promise<string> {
  if (error instanceof GrammarError) {
    const errors = error.diagnostics.filter(({ severity }) => severity === "error");
    return `A legal grammar was refused:\n${errors[0]!.formatted}\n${files.map(({ text }) => text).join("")}`;
  }
  const small = await shrink({ files, input: "" }, (example) =>
    buildParser(example.files, build).then(
      () => false,
      (other: Error) => other.message.slice(0, 20) === error.message.slice(0, 20),
    ),
  );
  return `The build ${JSON.stringify(build)} threw ${error.stack?.split("\n", 4).join("\n")}\n${describeExample(small)}`;
}

async function describeDifference(judge: Judge, example: Example, build: Build, found: Difference): Promise<string> {
  const small = await shrink(example, async ({ files, input }) => {
    const parser = await buildParser(files, build);
    const again = await judge(files)(parser, input);
    if (again?.kind === found.kind) found = again;
    return again === found;
  });
  const show = (value: unknown) => inspect(value, { depth: 12, breakLength: Infinity, compact: true });
  const heading = `Wrong ${found.kind} from the build ${JSON.stringify(build)}`;
  return `${heading}\n${describeExample(small)}\ngot:    ${show(found.got)}\nwanted: ${show(found.wanted)}`;
}
