import { decodedMappings, TraceMap } from "@jridgewell/trace-mapping";
import type { ts } from "ts-morph";
import { blame, originOf, type Assembly } from "../../codegen/assembly/assemble.js";
import { lineStartsOf, type Mapping } from "../../codegen/assembly/source-map.js";
import { diagnostic, GrammarError, Problems } from "../../ir/diagnostics.js";
import type { SourceFile } from "../../ir/source.js";
import { compiler, messageOf } from "./compiler.js";

export interface JavaScript {
  code: string;
  /** Works them out anew on each call. */
  mappings: () => Mapping[];
}

export const TRANSPILE_OPTIONS: ts.CompilerOptions = {
  target: compiler.ScriptTarget.ES2022,
  module: compiler.ModuleKind.ESNext,
  newLine: compiler.NewLineKind.LineFeed,
};

/** Takes the types out of a module. Throws `GrammarError` for syntax errors. */
export function stripTypes(
  assembly: Assembly,
  root: SourceFile,
  transformer?: ts.TransformerFactory<ts.SourceFile>,
): JavaScript {
  const transpile = (sourceMap: boolean): ts.TranspileOutput =>
    compiler.transpileModule(assembly.text, {
      fileName: "parser.ts",
      compilerOptions: { ...TRANSPILE_OPTIONS, sourceMap },
      reportDiagnostics: true,
      jsDocParsingMode: compiler.JSDocParsingMode.ParseNone,
      transformers: { after: transformer ? [transformer] : [] },
    });
  const { outputText, diagnostics = [] } = withinStack(root, () => transpile(false));
  throwSyntaxErrors(diagnostics, assembly, root);
  return { code: outputText, mappings: () => traceBack(transpile(true).sourceMapText!, assembly) };
}

/** The compiler recurses over the syntax tree, and sets no limit of its own. */
export function withinStack<Result>(root: SourceFile, work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
    const message = "The grammar or its code is nested too deeply for the TypeScript compiler.";
    throw new GrammarError([diagnostic("limit", message, { file: root, start: 0, end: 0 })]);
  }
}

/** Reports the first error of each block. The rest, and those in generated code, only follow from it. */
function throwSyntaxErrors(errors: readonly ts.Diagnostic[], assembly: Assembly, root: SourceFile): void {
  const problems = new Problems();
  let reportedUpTo = -1;
  for (const error of errors) {
    const { start = 0, length = 0 } = error;
    const block = assembly.regions.find((region) => region.copied && region.start <= start && start <= region.end);
    if (start <= reportedUpTo || (!block && error !== errors[0])) continue;
    problems.report("syntax", messageOf(error), blame(assembly, root, start, start + length));
    if (!block) break;
    reportedUpTo = block.end;
  }
  problems.throwIfErrors();
}

/** Follows the compiler's map, from JavaScript to TypeScript, on to the grammar. */
function traceBack(map: string, assembly: Assembly): Mapping[] {
  const lineStarts = lineStartsOf(assembly.text);
  return decodedMappings(new TraceMap(map)).flatMap((segments, line) =>
    segments.map((segment) => ({
      line,
      column: segment[0],
      origin: segment.length === 1 ? undefined : originOf(assembly, lineStarts[segment[2]]! + segment[3]),
    })),
  );
}
