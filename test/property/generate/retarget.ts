/** Turns a grammar for text into one for bytes or tokens, by replacing what those refuse. */
import { Problems } from "../../../src/ir/diagnostics.js";
import { sourceFile } from "../../../src/ir/source.js";
import { readSyntax } from "../../../src/syntax/read.js";
import { syntaxChildren, type ClassPart, type Syntax, type SyntaxOf } from "../../../src/syntax/tree.js";
import type { TextFile } from "../../support/folder.js";

type Kind = "bytes" | "tokens";

const NOT_FOR_BYTES = /^(?:ws|ident|dashIdent|string|near|trim|url)$/;
const NOT_FOR_TOKENS = /^(?:ws|spaces|bol|eol|rest|wordBoundary|trim|\w+Comment)$/;

const DIGITS = {
  bytes: "Number(String.fromCharCode(...text()))",
  tokens: 'Number(text().map((token) => token.text).join(""))',
};

const KINDS = { "a-c": "letter", "b-z": "letter", "0-9": "digit", "A-Z": "upper" };

export function retargeted({ name, text }: TextFile, kind: Kind): TextFile {
  const { rules } = readSyntax(sourceFile(name, text), new Problems());
  const edits = (node: Syntax): [Syntax, string][] => {
    const substitute = kind === "bytes" ? forBytes(node) : forTokens(node);
    if (substitute !== undefined) return [[node, substitute]];
    return syntaxChildren(node)
      .filter((child, index) => !isMessage(node, child, index))
      .flatMap(edits);
  };
  const edited = rules
    .flatMap(({ body }) => edits(body))
    .sort(([a], [b]) => b.start - a.start)
    .reduce((whole, [{ start, end }, by]) => whole.slice(0, start) + by + whole.slice(end), text);
  return { name, text: edited.replaceAll("Number(text())", DIGITS[kind]) };
}

function isMessage(parent: Syntax, child: Syntax, index: number): boolean {
  if (parent.kind !== "reference" || parent.namespace !== "%" || child.kind !== "literal") return false;
  return /^(?:fail|kind)$/.test(parent.name) || (index === 1 && /^(?:label|explain|context)$/.test(parent.name));
}

function forBytes(node: Syntax): string | undefined {
  if (node.kind !== "reference" || node.namespace !== "%") return undefined;
  const isRefused = NOT_FOR_BYTES.test(node.name) || (node.name === "quoted" && node.args.length === 3);
  return isRefused ? "%spaces" : undefined;
}

/** The words that one token has are "ab" and "++". */
function forTokens(node: Syntax): string | undefined {
  if (node.kind === "class") return ofClass(node);
  if (node.kind === "reference" && node.namespace === "%" && NOT_FOR_TOKENS.test(node.name)) return '%kind<"space">';
  if (node.kind !== "literal" || node.text.length < 2 || node.text === "ab" || node.text === "++") return undefined;
  return `(${[...node.text].map((text) => literal(text, node.ignoreCase)).join(" ")})`;
}

function literal(text: string, ignoreCase: boolean): string {
  return JSON.stringify(text) + (ignoreCase ? "i" : "");
}

function ofClass({ parts, inverted, ignoreCase }: SyntaxOf<"class">): string {
  const testsOf = (part: ClassPart): string[] => {
    if (typeof part === "string") return [literal(part, ignoreCase)];
    const kind = KINDS[part.join("-")];
    if (kind) return [`%kind<"${kind}">`];
    const [first, last] = part.map((each) => each.charCodeAt(0));
    return Array.from({ length: last - first + 1 }, (_, index) => literal(String.fromCharCode(first + index), false));
  };
  const any = parts.flatMap(testsOf).join(" / ") || '%kind<"none">';
  return inverted ? `(!(${any}) @.)` : `(${any})`;
}
