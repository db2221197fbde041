/** Formats a grammar's code with prettier. A block stays as it is unless it reads as the same block and code afterwards. */
import type { Doc, Options } from "prettier";
import { builders, printer, utils } from "prettier/doc";
import { tryParse } from "../../../generated/reader.js";
import { parseCode } from "../../code/parse.js";
import { framed, type CodeForm } from "../../code/snippets.js";
import type { Dialect } from "../../ir/dialect.js";
import { codeIn } from "../../resolve/unit.js";
import type { CodeDocs } from "../../syntax/format/context.js";
import type { FileSyntax } from "../../syntax/tree.js";
import { meaningOf } from "./same-code.js";

const { group, hardline, ifBreak, indent, line } = builders;

export type TextToDoc = (text: string, options: Options) => Promise<Doc>;

interface Block {
  /** Without the braces. */
  text: string;
  form: CodeForm;
  isModule: boolean;
}

/** Wider than any line, but finite, since prettier measures nothing at an infinite width. */
const ONE_LINE = { printWidth: 1e7, tabWidth: 2, useTabs: false };

export class CodeFormatter {
  readonly #dialect: Dialect;
  readonly #textToDoc: TextToDoc;
  readonly #known = new Map<string, Doc | undefined>();

  constructor(dialect: Dialect, textToDoc: TextToDoc) {
    this.#dialect = dialect;
    this.#textToDoc = textToDoc;
  }

  async format(syntax: FileSyntax): Promise<CodeDocs> {
    const docs = new Map<number, Doc>();
    for (const [snippet, form] of codeIn(syntax)) {
      const block = { text: snippet.text, form, isModule: snippet === syntax.moduleCode };
      const key = JSON.stringify(block);
      // Prettier cannot parse all that the compiler takes, and deep code overflows its stack.
      if (!this.#known.has(key)) this.#known.set(key, await this.#formatBlock(block).catch(() => undefined));
      const doc = this.#known.get(key);
      if (doc) docs.set(snippet.start - bracesOf(block)[0].length, doc);
    }
    return docs;
  }

  async #formatBlock(block: Block): Promise<Doc | undefined> {
    const { text, form } = block;
    const before = parseCode(framed(text, form));
    if (!before.program) return undefined;
    const meaning = meaningOf(before);
    // The compiler takes `a < b > (c)` for a call, and prettier would print it as one.
    if (!this.#dialect.typed && meaning.includes('"type":"TS')) return undefined;
    const isSame = (printed: string): boolean => {
      const inside = this.#insideOf(printed, block);
      if (inside === undefined) return false;
      const after = parseCode(framed(inside, form));
      return after.errors.length <= before.errors.length && meaningOf(after) === meaning;
    };
    const doc = await this.#textToDoc(framed(text, form), {
      // The compiler reads the code of both dialects as TypeScript.
      parser: "babel-ts",
      filepath: "code.ts",
      // It would change what tagged templates hold.
      embeddedLanguageFormatting: "off",
      ...(form !== "statements" && { quoteProps: "preserve" }),
    });

    if (form === "type") {
      const type = oneLine(doc).replace(/^type \$ = |;$/g, "");
      return !(text + type).includes("\n") && isSame(type) ? type : undefined;
    }
    if (form !== "statements") {
      const braces = text.trim() === "" ? "{}" : firstBraces(doc);
      return braces && isSame(oneLine(braces)) ? braces : undefined;
    }

    const [open, close] = bracesOf(block);
    const code = oneLine(doc);
    if (code === "") return isSame(open + close) ? open + close : undefined;
    const isIndented = !block.isModule || this.#dialect.peggySyntax;
    const broken = (lineBreak: Doc): Doc => [
      open,
      isIndented ? indent([lineBreak, doc]) : [lineBreak, doc],
      lineBreak,
      close,
    ];
    const staysBroken =
      /^\s*\n/.test(text) || code.includes("\n") || before.comments.some(({ type }) => type === "CommentLine");
    const lines = staysBroken ? [] : this.#dialect.peggySyntax ? [code] : [code.replace(/;$/, ""), code];
    const short = lines.map((each) => `${open} ${each} ${close}`).find(isSame);
    if (short) return group(ifBreak(broken(line), short));
    return isSame(`${open}\n${code}\n${close}`) ? broken(hardline) : undefined;
  }

  /** What the reader finds in a printed block, unless it ends that elsewhere. Peggy counts braces even in comments. */
  #insideOf(printed: string, block: Block): string | undefined {
    const grammar = block.isModule ? printed : block.form === "type" ? `A -> ${printed} = .` : `A = . ${printed}`;
    const result = tryParse(grammar, { peggy: this.#dialect.peggySyntax });
    const [open, close] = bracesOf(block);
    const inside = printed.slice(open.length, printed.length - close.length);
    return result.ok && codeIn(result.value)[0]?.[0].text === inside ? inside : undefined;
  }
}

function bracesOf({ form, isModule }: Block): [open: string, close: string] {
  if (form === "type") return ["", ""];
  return isModule ? ["{{", "}}"] : ["{", "}"];
}

/** With only the line breaks that are forced. */
function oneLine(doc: Doc): string {
  return printer.printDocToString(doc, ONE_LINE).formatted;
}

/** The object or the type literal in a frame such as `return { … }`. */
function firstBraces(doc: Doc): Doc | undefined {
  const firstText = (inner: Doc): string | undefined =>
    utils.findInDoc(inner, (each) => (typeof each === "string" && each !== "" ? each : undefined), undefined);
  const isGroup = (each: Doc): boolean => typeof each === "object" && "type" in each && each.type === "group";
  return utils.findInDoc(
    doc,
    (each) => (isGroup(each) && firstText(each)?.startsWith("{") ? each : undefined),
    undefined,
  );
}
