/** `fex-peg/prettier`: the formatter as a plugin. */
import type { Doc, Parser, ParserOptions, Plugin, Printer } from "prettier";
import { builders } from "prettier/doc";
import { GrammarError } from "../ir/diagnostics.js";
import { FEX, PEGGY, type Dialect } from "../ir/dialect.js";
import { sourceFile, type SourceFile } from "../ir/source.js";
import type { TextToDoc } from "./formatter/code.js";
import { formatFile } from "./formatter/grammar.js";

/** To prettier a grammar is one node, since its text is checked as a whole before it is handed over. */
interface Root {
  type: "grammar";
  file: SourceFile;
  outcome?: { text: string } | { error: unknown };
}

/** Prettier drops what `embed` throws, so an error waits for `print`. */
async function format(root: Root, options: ParserOptions, textToDoc?: TextToDoc): Promise<undefined> {
  root.outcome = await formatFile(root.file, options, textToDoc).then(
    (text) => ({ text }),
    (error: unknown) => ({ error }),
  );
}

function parserFor(dialect: Dialect): Parser<Root> {
  return {
    astFormat: "fex",
    locStart: () => 0,
    locEnd: ({ file }) => file.text.length,
    async parse(text, options) {
      const root: Root = { type: "grammar", file: sourceFile(options.filepath ?? "<text>", text, dialect) };
      if (options.embeddedLanguageFormatting === "off") await format(root, options);
      return root;
    },
  };
}

const printer: Printer<Root> = {
  getVisitorKeys: () => [],
  embed: () => (textToDoc, _print, path, options) => format(path.node as Root, options as ParserOptions, textToDoc),
  print({ node }) {
    const outcome = node.outcome!;
    if ("text" in outcome) return linesOf(outcome.text);
    throw outcome.error instanceof GrammarError ? syntaxError(outcome.error) : outcome.error;
  },
};

/** A `hardline` takes the blanks off the end of its line, which in a template literal count. */
function linesOf(text: string): Doc {
  const { hardline, literalline } = builders;
  const lines = text.split("\n").slice(0, -1);
  return lines.map((line) => [line, /[ \t]$/.test(line) ? literalline : hardline]);
}

/** Prettier prints an error without its stack if it has a `loc`. */
function syntaxError(cause: GrammarError): SyntaxError {
  const { line, column } = cause.diagnostics[0]!.location.start;
  return Object.assign(new SyntaxError(cause.message, { cause }), { loc: { start: { line, column } } });
}

const plugin: Plugin = {
  languages: [
    { name: "fex", parsers: ["fex"], extensions: [".fex"], vscodeLanguageIds: ["fex"] },
    { name: "Peggy", parsers: ["peggy"], extensions: [".peggy", ".pegjs"], vscodeLanguageIds: ["peggy", "pegjs"] },
  ],
  parsers: { fex: parserFor(FEX), peggy: parserFor(PEGGY) },
  printers: { fex: printer },
  defaultOptions: { endOfLine: "auto" },
};

export default plugin;
