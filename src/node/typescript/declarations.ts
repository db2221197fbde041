import { dirname } from "node:path";
import { loadCompiler, transpileOptions } from "./compiler.js";
import { findConfig } from "./config.js";
import { programFor } from "./project.js";

const compiler = loadCompiler();

/** Declarations from the annotations alone. Quick, and what has none is left untyped. */
export function annotatedDeclarations(text: string): string {
  const options = { fileName: "parser.ts", compilerOptions: transpileOptions() };
  return compiler.transpileDeclaration(text, options).outputText;
}

/**
 * Declarations with the types that the checker infers for a module at `path`.
 * `unwritten` holds the files that it imports and that may not be on disk yet. A relative import that finds nothing
 * in one of the `rootDirs` is tried in the others.
 */
export function inferredDeclarations(
  text: string,
  path: string,
  unwritten: Readonly<Record<string, string>>,
  rootDirs: string[],
): string {
  let declarations: string | undefined;
  try {
    const options = {
      declaration: true,
      emitDeclarationOnly: true,
      isolatedDeclarations: false,
      // Infers only what the declarations name, and leaves the rules' bodies alone.
      noCheck: true,
      strictNullChecks: true,
      ...(rootDirs.length > 0 && { rootDirs }),
    };
    const { program, file } = programFor(text, path, findConfig(dirname(path)), options, unwritten);
    program.emit(file, (_, emitted) => (declarations = emitted), undefined, true);
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
  }
  // The checker gives up on types that are too deep or too long to write down.
  return declarations ?? annotatedDeclarations(withoutInference(text));
}

/** `const a = (b: B) => [b]`  =>  `const a: (...args: unknown[]) => unknown`, for each such variable at the top. */
function withoutInference(text: string): string {
  const { statements } = compiler.createSourceFile("parser.ts", text, compiler.ScriptTarget.Latest);
  const variables = statements
    .filter(compiler.isVariableStatement)
    .flatMap((each) => each.declarationList.declarations);
  let result = "";
  let copied = 0;
  for (const { name, type, initializer, end } of variables) {
    const arrow = initializer && compiler.isArrowFunction(initializer) ? initializer : undefined;
    if (type || arrow?.type || !compiler.isIdentifier(name)) continue;
    result += `${text.slice(copied, name.end)}: ${arrow ? "(...args: unknown[]) => unknown" : "unknown"}`;
    copied = end;
  }
  return result + text.slice(copied);
}
