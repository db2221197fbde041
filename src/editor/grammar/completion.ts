/** What could be typed at a place in a grammar. The editor filters it by what has been typed. */
import { Problems } from "../../ir/diagnostics.js";
import { isOffered } from "../../resolve/library.js";
import { link } from "../../resolve/link.js";
import { latest, offeredNames, offeredRule } from "../../resolve/lookup.js";
import { syntaxBelow, type Definition, type Unit } from "../../resolve/unit.js";
import type { TreeNode } from "../../runtime/tree/nodes.js";
import { TOKEN_TYPES } from "../../../generated/tree-reader.js";
import { codeAt, type CodeAtCursor } from "./code-at-cursor.js";
import { ruleAt, type GrammarDocument } from "./document.js";
import { ATTRIBUTE_HELP, BUILTIN_HELP, LIBRARY_HELP, usageOf, type Help } from "./help.js";
import { describeRule, type Description } from "./hover.js";

export interface Offer extends Partial<Description> {
  text: string;
  kind: "rule" | "library" | "attribute" | "parameter" | "label" | "namespace" | "node" | "builtin" | "value";
}

export interface Offers {
  /** Each takes the place of the text from here to the cursor. */
  start: number;
  offers: Offer[];
  /** Inside code: the grammar's text, made readable at the cursor, for a type checker that has more to offer. */
  mended?: string;
}

const TYPED_NAME =
  /(?:(?<namespace>[\p{ID_Continue}$]+)\.|(?<sign>[%#]))?(?<name>\p{ID_Continue}[\p{ID_Continue}$]*)?$/u;

const CLOSED_TEXT = /(["'`])(?:\\.|(?!\1)[^\\])*\1|\[(?:\\.|[^\]\\])*\]/g;

/** How much of the text before the cursor says what is being typed. */
const LOOK_BACK = 200;

export function offersAt(document: GrammarDocument, offset: number): Offers {
  const code = codeAt(document, offset);
  if (code) return offersInCode(code, offset);

  const before = document.file.text.slice(Math.max(0, offset - LOOK_BACK), offset);
  const { namespace, sign = "", name = "" } = TYPED_NAME.exec(before)!.groups!;
  const start = offset - name.length - sign.length;
  const lead = before.slice(0, before.length - (offset - start));
  const from = (offers: Offer[]): Offers => ({ start, offers });

  if (/#highlight\s*\(\s*["']$/.test(lead)) return from(TOKEN_TYPES.map((text) => ({ text, kind: "value" })));
  if (/#input\s+$/.test(lead)) return from(["bytes", "tokens"].map((text) => ({ text, kind: "value" })));
  if (isInText(document, offset)) return from([]);
  if (sign === "#") return from(fromHelp(document, "attribute", ATTRIBUTE_HELP));
  if (sign === "%") return from(libraryOf(document));
  if (namespace) return from(offeredBy(document, document.unit.namespaces.get(namespace)));
  if (/=>\s*$/.test(lead)) return from(nodeNames(document, offset));
  if (/#override\s+$/.test(lead)) return from(offeredBy(document, document.unit.base));
  const statement = document.unit.syntax.imports.find((each) => each.start < offset && offset < each.path.start);
  const imported = statement && document.fileNamed(statement.path);
  if (imported)
    return from(offeredBy(document, link(imported, new Problems(), { ...document.linking, tolerant: true })[0]));

  const labels = labelsAt(document, offset);
  if (/%same\s*<\s*$/.test(lead)) return from(labels);
  const { scope, namespaces, file } = document.unit;
  return from([
    ...(/(?:[|<,]|\.\.)\s*$/.test(lead) ? labels : []),
    ...parametersAt(document, offset),
    ...[...scope].flatMap(([text, rule]) => (rule ? ruleOffer(document, text, rule) : [])),
    ...[...namespaces.keys()].map((text): Offer => ({ text, kind: "namespace" })),
    // Peggy itself has no library, so its files get that only when they ask.
    ...(file.dialect.peggySyntax ? [] : libraryOf(document)),
  ]);
}

function offersInCode({ document, start, place }: CodeAtCursor, offset: number): Offers {
  const offers = place === "variable" ? [...labelsAt(document, offset), ...builtinsOf(document)] : [];
  return { start, offers, ...(place !== "comment" && { mended: document.file.text }) };
}

function libraryOf(document: GrammarDocument): Offer[] {
  return fromHelp(document, "library", LIBRARY_HELP).filter(({ text }) => isOffered(text.slice(1), document.input));
}

function builtinsOf(document: GrammarDocument): Offer[] {
  const hasState = document.inspection.units.some(({ syntax }) => syntax.state);
  return fromHelp(document, "builtin", BUILTIN_HELP).filter(({ text }) => hasState || !/state$/i.test(text));
}

/** Whether the cursor is inside a literal, a class or a comment. */
function isInText({ tree }: GrammarDocument, offset: number): boolean {
  const { highlight = "", text, end } = tree.nodeAt(offset - 1);
  if (["comment", "string", "regexp"].includes(highlight)) return offset < end || text.startsWith("//");
  // One that is still open is no leaf.
  const line = /.*$/.exec(tree.text.slice(Math.max(0, offset - LOOK_BACK), offset))![0];
  return line.length < LOOK_BACK && /["'`[][^}]*$/.test(line.replace(CLOSED_TEXT, ""));
}

function fromHelp({ input }: GrammarDocument, kind: Offer["kind"], table: ReadonlyMap<string, Help>): Offer[] {
  return [...table.values()].map((help) => ({
    text: help.name,
    kind,
    signature: usageOf(help, input),
    description: help.description,
  }));
}

function ruleOffer(document: GrammarDocument, text: string, rule: Definition): Offer {
  return { text, kind: "rule", ...describeRule(document, latest(rule)) };
}

function offeredBy(document: GrammarDocument, unit: Unit | null | undefined): Offer[] {
  return unit
    ? offeredNames(unit).flatMap((name) => {
        const rule = offeredRule(unit, name);
        return rule ? ruleOffer(document, name, rule) : [];
      })
    : [];
}

function parametersAt(document: GrammarDocument, offset: number): Offer[] {
  return (ruleAt(document.unit, offset - 1)?.syntax.parameters ?? []).map(({ text }) => ({ text, kind: "parameter" }));
}

/** The rule's own name, and those of the grammar's nodes. */
function nodeNames(document: GrammarDocument, offset: number): Offer[] {
  const nodes = document.inspection.units
    .flatMap(({ definitions }) => definitions.flatMap(({ syntax }) => syntaxBelow(syntax.body)))
    .flatMap((node) => (node.kind === "sequence" && node.node && node.node.end !== offset ? node.node.text : []));
  const own = ruleAt(document.unit, offset - 1)?.syntax.name.text;
  return [...new Set([...(own ? [own] : []), ...nodes])].map((text) => ({ text, kind: "node" }));
}

/** Read off the syntax tree, since the rule may have an error. */
function labelsAt({ tree }: GrammarDocument, offset: number): Offer[] {
  const names: string[] = [];
  const last = tree.text.slice(0, offset).trimEnd().length - 1;
  for (let node: TreeNode = tree.nodeAt(last); node.parent; node = node.parent) {
    const earlier = node.parent.children.filter(({ type, end }) => type === "Item" && end <= node.start);
    for (const item of earlier.toReversed())
      for (const { type, children } of item.children) if (type === "Label") names.push(children[0]!.text);
  }
  return [...new Set(names)].map((text) => ({ text, kind: "label" }));
}
