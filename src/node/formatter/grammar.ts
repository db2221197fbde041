/** Formats the text of a grammar, and checks the result. */
import { printer } from "prettier/doc";
import { parseCode } from "../../code/parse.js";
import { certainError, framed } from "../../code/snippets.js";
import { errorAt, GrammarError, Problems } from "../../ir/diagnostics.js";
import { placeIn, sourceFile, type SourceFile, type Span } from "../../ir/source.js";
import { checkCode } from "../../resolve/check-code.js";
import { firstDifference, outlineOf } from "../../syntax/format/compare.js";
import type { CodeDocs, Layout } from "../../syntax/format/context.js";
import { printFile } from "../../syntax/format/file.js";
import { readTokens, type TokenTree } from "../../syntax/format/tokens.js";
import { readSyntax } from "../../syntax/read.js";
import type { FileSyntax } from "../../syntax/tree.js";
import { CodeFormatter, type TextToDoc } from "./code.js";

/** Prettier does not always leave its own output as it is, so the text is formatted until it stays the same. */
const MOST_PASSES = 5;

const CHANGED =
  "The formatter would change what this grammar means, so it leaves the file as it is. " +
  "A line // prettier-ignore above a rule or a block keeps that part as it is written.";
const TOO_DEEP = "This grammar is nested too deeply to format.";

/**
 * The file's lines end in `\n`. Without `textToDoc`, its code stays as it is.
 * Throws `GrammarError` for a syntax error, also for one in code.
 */
export async function formatFile(file: SourceFile, layout: Layout, textToDoc?: TextToDoc): Promise<string> {
  try {
    return await formatUntilStable(file, layout, textToDoc && new CodeFormatter(file.dialect, textToDoc));
  } catch (error) {
    const isTooDeep = error instanceof RangeError && error.message.includes("call stack");
    throw isTooDeep ? errorAt("limit", TOO_DEEP, { file, start: 0, end: 0 }) : error;
  }
}

async function formatUntilStable(file: SourceFile, layout: Layout, code: CodeFormatter | undefined): Promise<string> {
  let { text } = file;
  let syntax = readWithCode(file);
  let tree = readTokens(file);
  const outline = outlineOf(tree);
  const changed = (span: Span): GrammarError => errorAt("limit", CHANGED, placeIn(file, span));

  for (let pass = 0; pass < MOST_PASSES; pass++) {
    const printed = print(tree, text, (await code?.format(syntax)) ?? new Map(), layout);
    if (printed === text) break;
    text = printed;
    const output = sourceFile(file.path, text, file.dialect);
    try {
      syntax = readSyntax(output, new Problems());
    } catch (error) {
      throw error instanceof GrammarError ? changed({ start: 0, end: 0 }) : error;
    }
    tree = readTokens(output);
    const difference = firstDifference(outline, outlineOf(tree));
    if (difference) throw changed(difference);
  }
  return text;
}

function print({ root }: TokenTree, source: string, code: CodeDocs, layout: Layout): string {
  const { printWidth, tabWidth, useTabs = false } = layout;
  const doc = printFile(root, { source, code, layout });
  return printer.printDocToString(doc, { printWidth, tabWidth, useTabs }).formatted;
}

/** Refuses the code that the compiler refuses. */
function readWithCode(file: SourceFile): FileSyntax {
  const problems = new Problems();
  const syntax = readSyntax(file, problems);
  checkCode({ file, syntax }, problems, (text, form) => certainError(parseCode(framed(text, form)).errors, text, form));
  problems.throwIfErrors();
  return syntax;
}
