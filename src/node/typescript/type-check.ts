import { dirname, relative } from "node:path";
import type { ts } from "ts-morph";
import { originOf, type Assembly } from "../../codegen/assembly/assemble.js";
import { Problems, type Diagnostic } from "../../ir/diagnostics.js";
import type { Place, SourceFile } from "../../ir/source.js";
import { loadCompiler, messageOf } from "./compiler.js";
import { findConfig, type Config } from "./config.js";
import { programFor } from "./project.js";
import { withinStack } from "./transpile.js";

/** TypeScript's errors for a module at `path`, at their places in the grammar. */
export function typeErrors(assembly: Assembly, root: SourceFile, path: string): Diagnostic[] {
  const config = findConfig(dirname(path));
  return errorsIn(assembly, root, config, () => programFor(assembly.text, path, config, { noEmit: true }));
}

/** The same, for a caller that keeps a program of its own. */
export function errorsIn(
  assembly: Assembly,
  root: SourceFile,
  config: Config | undefined,
  compiled: () => { program: ts.Program; file: ts.SourceFile },
): Diagnostic[] {
  const problems = new Problems();
  const top = { file: root, start: 0, end: 0 };
  if (config?.errors[0]) {
    problems.report("type", `${relative(".", config.path)} cannot be used: ${describe(config.errors[0])}`, top);
    return problems.list();
  }

  const { program, file } = compiled();
  const errors = withinStack(root, () => program.getSemanticDiagnostics(file)).filter(
    ({ category }) => category === loadCompiler().DiagnosticCategory.Error,
  );
  for (const error of errors) {
    const { start = 0, length = 0 } = error;
    const place = originOf(assembly, start, start + length);
    if (place) problems.report("type", describe(error), place);
  }

  // An error in generated code mostly follows from one in the grammar's, so it is shown only when it stands alone.
  const [first] = errors;
  if (first && problems.list().length === 0) {
    const { start = 0, length = 0 } = first;
    const placeBetween = (from: number, to: number): Place | undefined =>
      assembly.regions.find((region) => from <= region.start && region.start < to)?.place;
    const within = placeBetween(start, start + length);
    const statement = file.statements.find(({ end }) => start < end);
    const beside = statement && placeBetween(statement.pos, statement.end);
    const lead = within ? "" : beside ? "In the code for this: " : "In the generated code: ";
    problems.report("type", lead + describe(first), within ?? beside ?? top);
  }
  return problems.list();
}

function describe(error: ts.Diagnostic): string {
  const message = messageOf(error);
  const isCircularField = error.code === 7023 && message.startsWith("'field$");
  return `${isCircularField ? "The type of this field depends on itself. Say it: (…) as Type" : message} (TS${error.code})`;
}
