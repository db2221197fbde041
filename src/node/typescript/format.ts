import * as babel from "prettier/plugins/babel";
import * as estree from "prettier/plugins/estree";
import { format } from "prettier/standalone";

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
    if (error instanceof RangeError) return text;
    throw error;
  }
}
