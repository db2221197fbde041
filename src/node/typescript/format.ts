import * as babel from "prettier/plugins/babel";
import * as estree from "prettier/plugins/estree";
import { format } from "prettier/standalone";
import type { ParserOptions } from "prettier";
import { blame, type Assembly } from "../../codegen/assembly/assemble.js";
import { diagnostic, GrammarError } from "../../ir/diagnostics.js";
import type { SourceFile } from "../../ir/source.js";

// Babel reads TypeScript too, and loads in a fraction of the time that prettier's `typescript` plugin takes.
const OPTIONS = { parser: "babel-ts", filepath: "parser.ts", plugins: [babel, estree], printWidth: 120 };

/** Formatting takes seconds and hundreds of megabytes for each million characters, and nobody reads that many. */
const LONGEST_FORMATTED = 500_000;

/** Text that is too long or nested too deeply for the formatter comes back as it is. */
export async function formatTypeScript(text: string): Promise<string> {
  if (text.length > LONGEST_FORMATTED) return text;
  try {
    return await format(text, OPTIONS);
  } catch (error) {
    if (isOverflow(error)) return text;
    throw error;
  }
}

/** Throws `GrammarError` for the first syntax error in the grammar's code. */
export async function checkSyntax(assembly: Assembly, root: SourceFile): Promise<void> {
  if (!assembly.regions.some(({ copied }) => copied)) return;
  try {
    await babel.parsers["babel-ts"].parse(assembly.text, { filepath: OPTIONS.filepath } as ParserOptions);
  } catch (error) {
    if (isOverflow(error)) return;
    const cause = error instanceof Error ? error.cause : undefined;
    if (!(cause instanceof Error && "pos" in cause && typeof cause.pos === "number")) throw error;
    const message = cause.message.replace(/\.? \(\d+:\d+\)$/, ".");
    throw new GrammarError([diagnostic("syntax", message, blame(assembly, root, cause.pos, cause.pos + 1))]);
  }
}

function isOverflow(error: unknown): boolean {
  return error instanceof RangeError;
}
