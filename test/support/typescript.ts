import { join } from "node:path";
import ts from "typescript";

/** Reading the standard declarations takes most of a check's time, so all checks share them. */
const declarations = new Map<string, ts.SourceFile | undefined>();

export function programOf(paths: string[], options: ts.CompilerOptions) {
  const host = ts.createCompilerHost(options);
  const { getSourceFile } = host;
  host.jsDocParsingMode = ts.JSDocParsingMode.ParseForTypeErrors;
  host.getSourceFile = (name, version) => {
    if (!/node_modules\/(typescript|@types|undici-types)\//.test(name)) return getSourceFile(name, version);
    if (!declarations.has(name)) declarations.set(name, getSourceFile(name, version));
    return declarations.get(name);
  };
  return ts.createProgram(paths, options, host);
}

/** As the command `tsc`, with paths from `folder`. Gives what it would print. */
export function tscIn(folder: string, args: string[]): string {
  const { options, fileNames } = ts.parseCommandLine(args);
  const program = programOf(
    fileNames.map((name) => join(folder, name)),
    options,
  );
  const problems = ts.getPreEmitDiagnostics(program);
  program.emit();
  return ts
    .formatDiagnostics(problems, {
      getCurrentDirectory: () => folder,
      getCanonicalFileName: String,
      getNewLine: () => "\n",
    })
    .trim();
}
