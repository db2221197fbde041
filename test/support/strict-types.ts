/** Holds the TypeScript output of many grammars to the strict flags, in one program. */
import { join } from "node:path";
import ts from "typescript";
import { compile, type CompileOptions } from "../../src/node/index.js";
import { withFiles, writeFiles, type TextFile } from "./folder.js";
import { programOf } from "./typescript.js";

export interface TypedGrammar {
  /** The root grammar first. */
  files: readonly TextFile[];
  options?: CompileOptions;
  /** Pairs of types that must be the same. `P` is the module, and `Result` what `parse` returns. */
  sameTypes?: readonly (readonly [string, string])[];
}

const STRICT: ts.CompilerOptions = {
  strict: true,
  noUnusedLocals: true,
  noUnusedParameters: true,
  noUncheckedIndexedAccess: true,
  exactOptionalPropertyTypes: true,
  verbatimModuleSyntax: true,
  erasableSyntaxOnly: true,
  noEmit: true,
  skipLibCheck: true,
  target: ts.ScriptTarget.ES2022,
  module: ts.ModuleKind.NodeNext,
  // Streams need TextDecoder, which every host declares.
  lib: ["lib.es2022.d.ts", "lib.webworker.d.ts"],
  types: [],
};

/** The problems of each grammar, in order. */
export function strictTypeProblems(grammars: readonly TypedGrammar[]): Promise<string[][]> {
  return withFiles([{ name: "package.json", text: '{ "type": "module" }' }], async (root) => {
    const folders = grammars.map((_, index) => join(root, String(index)));
    const checked = new Set<string>();
    const refusals: string[][] = [];
    for (const [index, grammar] of grammars.entries()) {
      refusals.push(
        await writeModule(folders[index]!, grammar, checked).then(
          () => [],
          (error) => [String(error)],
        ),
      );
    }
    const program = programOf(
      folders.map((folder) => join(folder, "check.ts")),
      STRICT,
    );
    return folders.map((folder, index) => {
      const [parser, check] = ["parser.ts", "check.ts"].map((name) => program.getSourceFile(join(folder, name)));
      if (!parser || !check) return refusals[index]!;
      return [...typeErrors(program, parser), ...typeErrors(program, check), ...escapeHatches(parser)];
    });
  });
}

async function writeModule(folder: string, { files, options, sameTypes = [] }: TypedGrammar, checked: Set<string>) {
  writeFiles(folder, files);
  const build = (runtime?: string) =>
    compile(files[0]!.text, { format: false, ...options, filename: join(folder, files[0]!.name), runtime });
  let { code } = await build();
  // Most of a small parser is its runtime. It is imported instead if no module code could meet its names, and each of
  // its declarations has been checked inside another parser.
  const inlined = code
    .slice(code.indexOf("// ---- The runtime"), code.lastIndexOf("// What the runtime knows"))
    .split("\n\n");
  if (inlined.every((each) => checked.has(each)) && !files.some(({ text }) => text.includes("{{"))) {
    const shared = await build(join(folder, "../runtime.ts"));
    writeFiles(join(folder, ".."), [{ name: "runtime.ts", text: shared.runtime! }]);
    code = shared.code;
  }
  for (const each of inlined) checked.add(each);
  const check = [
    'import type * as P from "./parser.js";',
    "export type Result = ReturnType<typeof P.parse>;",
    'export type Same<A, B> = 0 extends 1 & A ? "any" : [A, B] extends [B, A] ? true : { got: A };',
    ...sameTypes.map(([got, wanted], index) => `export const same${index}: Same<${got}, ${wanted}> = true;`),
  ];
  writeFiles(folder, [
    { name: "parser.ts", text: code },
    { name: "check.ts", text: check.join("\n") },
  ]);
}

function typeErrors(program: ts.Program, file: ts.SourceFile): string[] {
  return [...program.getSyntacticDiagnostics(file), ...program.getSemanticDiagnostics(file)].map(
    ({ code, messageText, start = 0 }) =>
      `TS${code}: ${ts.flattenDiagnosticMessageText(messageText, " ")} In: ${lineAt(file, start)}`,
  );
}

function escapeHatches(file: ts.SourceFile): string[] {
  const found = [...file.text.matchAll(/@ts-(nocheck|ignore|expect-error)/g)].map(({ index }) => index);
  const visit = (node: ts.Node) => {
    if (node.kind === ts.SyntaxKind.AnyKeyword) found.push(node.getStart(file));
    node.forEachChild(visit);
  };
  visit(file);
  return found.map((offset) => `Type checking is switched off. In: ${lineAt(file, offset)}`);
}

function lineAt(file: ts.SourceFile, offset: number): string {
  const [line = ""] = file.text.slice(file.text.lastIndexOf("\n", offset) + 1).split("\n", 1);
  return line.trim().slice(0, 240);
}
