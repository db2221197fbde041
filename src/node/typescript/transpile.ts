/** JavaScript from the TypeScript compiler, for syntax that `codegen/javascript` cannot take. */
import { decodedMappings, TraceMap } from "@jridgewell/trace-mapping";
import type { ts } from "ts-morph";
import { blame, originOf, type Assembly, type Region } from "../../codegen/assembly/assemble.js";
import { lineStartsOf } from "../../codegen/assembly/source-map.js";
import { errorAt, Problems } from "../../ir/diagnostics.js";
import type { SourceFile } from "../../ir/source.js";
import { loadCompiler, messageOf, transpileOptions } from "./compiler.js";

/** Throws `GrammarError` for syntax errors. */
export function transpile(module: Assembly, root: SourceFile): Assembly {
  const compiler = loadCompiler();
  const {
    outputText,
    sourceMapText,
    diagnostics = [],
  } = withinStack(root, () =>
    compiler.transpileModule(module.text, {
      fileName: "parser.ts",
      compilerOptions: { ...transpileOptions(), sourceMap: true },
      reportDiagnostics: true,
      jsDocParsingMode: compiler.JSDocParsingMode.ParseNone,
    }),
  );
  throwSyntaxErrors(diagnostics, module, root);
  const text = outputText.slice(0, outputText.lastIndexOf("//# sourceMappingURL="));
  return { text, regions: traceBack(text, sourceMapText!, module) };
}

/** The compiler recurses over the syntax tree, and sets no limit of its own. */
export function withinStack<Result>(root: SourceFile, work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
    const message = "The grammar or its code is nested too deeply for the TypeScript compiler.";
    throw errorAt("limit", message, { file: root, start: 0, end: 0 });
  }
}

/** Reports the first error of each block. The rest, and those in generated code, only follow from it. */
export function throwSyntaxErrors(errors: readonly ts.Diagnostic[], module: Assembly, root: SourceFile): void {
  const problems = new Problems();
  let reportedUpTo = -1;
  for (const error of errors) {
    const { start = 0, length = 0 } = error;
    const block = module.regions.find((region) => region.copied && region.start <= start && start <= region.end);
    if (start <= reportedUpTo || (!block && error !== errors[0])) continue;
    problems.report("syntax", messageOf(error), blame(module, root, start, start + length));
    if (!block) break;
    reportedUpTo = block.end;
  }
  problems.throwIfErrors();
}

/** Follows the compiler's map, from JavaScript to TypeScript, on to the grammar. */
function traceBack(text: string, map: string, module: Assembly): Region[] {
  const [outputLines, inputLines] = [lineStartsOf(text), lineStartsOf(module.text)];
  return decodedMappings(new TraceMap(map)).flatMap((segments, line) =>
    segments.flatMap((segment, index) => {
      const place = segment.length > 1 && originOf(module, inputLines[segment[2]!]! + segment[3]!);
      const start = outputLines[line]! + segment[0];
      const end = outputLines[line]! + (segments[index + 1]?.[0] ?? segment[0]);
      return place && start < end ? { start, end, place, copied: false } : [];
    }),
  );
}
