import type { Diagnostic } from "../../../ir/diagnostics.js";
import { checkGrammar } from "../../check.js";
import { attempt, markFailed } from "../failure.js";
import { grammarOptions, type GrammarFlags } from "../flags.js";
import { readSource } from "../read.js";
import { print, printDiagnostics } from "../terminal.js";

export interface CheckFlags extends GrammarFlags {
  json?: boolean;
}

export async function check(grammars: string[], flags: CheckFlags): Promise<void> {
  // A file that several grammars import is reported once.
  const found = new Map<string, Diagnostic>();
  for (const grammar of grammars) {
    await attempt(async () => {
      const { text } = readSource(grammar, flags.encoding);
      for (const problem of await checkGrammar(text, grammarOptions(grammar, flags), flags.encoding)) {
        found.set(problem.formatted, problem);
      }
    });
  }
  const diagnostics = [...found.values()];
  if (diagnostics.some(({ severity }) => severity === "error")) markFailed();
  if (!flags.json) return printDiagnostics(diagnostics);
  const plain = diagnostics.map(({ formatted, ...fields }) => fields);
  await print(JSON.stringify(plain, null, 2));
}
