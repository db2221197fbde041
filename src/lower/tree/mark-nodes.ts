/**
 * Pair = Key ":" (v:Value => Own)   =>   Pair = %node<Key %leaf<":"> %node<v:Value => Own, "Own">, "Pair">
 * Says which matches are the nodes and leaves of a syntax tree. A rule gets a variant for each place in which it is called:
 * among the tree's nodes, in skipped text, where only comments count, and inside a token, where nothing does.
 */
import { analyse, type Analysis } from "../../analysis/facts.js";
import { isZeroWidth, NEVER, noted, NOTHING } from "../../ir/build.js";
import { ruleNamed, withRules, type Entry, type Grammar, type Rule } from "../../ir/grammar.js";
import { isOneOf, isWrapper } from "../../ir/kinds.js";
import type { CoreNode, NodeOf, Variable } from "../../ir/nodes.js";
import { descendants, mapChildren } from "../../ir/traverse.js";
import type { TreeSymbol } from "../../runtime/tree/subtree.js";

type Zone = "tree" | "skipped" | "token";

/** How many calls are followed to find the one text of a token. */
const MOST_CALLS = 4;

export function markNodes(grammar: Grammar<"core">): Grammar<"core"> {
  return new NodeMarker(grammar).run();
}

class NodeMarker {
  readonly #grammar: Grammar<"core">;
  readonly #analysis: Analysis<"core">;
  readonly #pending = new Map<string, [rule: Rule<"core">, zone: Zone]>();

  constructor(grammar: Grammar<"core">) {
    this.#grammar = grammar;
    this.#analysis = analyse(grammar);
  }

  run(): Grammar<"core"> {
    const entries = this.#grammar.entries.map((entry) => this.#enter(entry));
    const rules: Rule<"core">[] = [];
    for (const [name, [rule, zone]] of this.#pending) rules.push({ ...this.#markRule(rule, zone), name });
    return withRules({ ...this.#grammar, entries }, rules);
  }

  /** The machine matches the end of the input itself, so that it can end a parse that cannot get there. */
  #enter({ name, whole }: Entry): Entry {
    const rule = ruleNamed(this.#grammar, whole);
    const entry: Entry = { name, whole };
    const withoutEnd = (node: CoreNode): CoreNode => {
      if (!descendants(node).some(({ kind }) => kind === "end")) return node;
      if (node.kind === "skipThen" && node.skip.kind === "call") entry.skip = this.#variant(node.skip.rule, "tree");
      return node.kind === "sequence" ? mapChildren(node, withoutEnd) : NOTHING;
    };
    this.#pending.set(whole, [{ ...rule, body: withoutEnd(rule.body) }, "tree"]);
    return entry;
  }

  #variant(name: string, zone: Zone): string {
    const variant = zone === "tree" ? name : `${name}[in ${zone}]`;
    if (!this.#pending.has(variant)) this.#pending.set(variant, [ruleNamed(this.#grammar, name), zone]);
    return variant;
  }

  #markRule(rule: Rule<"core">, zone: Zone): Rule<"core"> {
    if (zone !== "tree") return { ...rule, body: this.#mark(rule.body, zone) };
    if (rule.origin === "skip") return { ...rule, inTree: true, body: this.#mark(rule.body, "skipped") };
    const own = nodeSymbol(rule, rule.baseName);
    const plain = rule.origin === "rule" ? own : rule.highlight ? ({ ...own, kind: "group" } as const) : null;
    return { ...rule, inTree: true, body: this.#markWhole(rule.body, rule, plain) };
  }

  /** Each alternative makes the rule's node: under its own name if it has one, else as `plain`. */
  #markWhole(node: CoreNode, rule: Rule<"core">, plain: TreeSymbol | null, left?: Variable): CoreNode {
    const whole = (symbol: TreeSymbol | null, body: CoreNode): CoreNode =>
      symbol ? noted({ type: "node", symbol, isWhole: true }, body) : body;
    const name = nameBuiltBy(node);
    if (name)
      return whole(
        nodeSymbol(rule, name),
        mapChildren(node, (item) => this.#mark(item, "tree", left)),
      );
    if (!hasOwnNames(node)) return whole(plain, this.#mark(node, "tree", left));
    const applied = nodeSymbol(rule, rule.baseName);
    const inner = new Set(alternativesIn(node));
    return mapChildren(this.#withoutSync(node, "tree"), (child) => {
      if (!inner.has(child)) return this.#mark(child, "tree");
      if (node.kind === "fold" && child === node.step) return this.#markWhole(child, rule, applied, node.left);
      return this.#markWhole(child, rule, node.kind === "operator" ? applied : plain, left);
    });
  }

  /** `left` is the operand of the fold whose step this is. */
  #mark(node: CoreNode, zone: Zone, left?: Variable): CoreNode {
    const inside = (body: CoreNode, inner: Zone): CoreNode =>
      mapChildren(body, (child) => this.#mark(child, inner, left));
    if (zone === "tree" && this.#isLeaf(node))
      return noted({ type: "leaf", symbol: this.#leafSymbol(node) }, this.#mark(node, "token"));
    if (node.kind === "call") return { ...node, rule: this.#variant(node.rule, zone) };
    if (node.kind === "note" && node.note.type === "comment" && zone === "skipped") return inside(node, "token");
    if (node.kind === "note" && (node.note.type === "comment" || node.note.type === "token"))
      return this.#mark(node.body, zone, left);
    if (node.kind === "lookahead" && (node.behind || zone === "skipped")) return inside(node, "token");
    const marked = inside(this.#withoutSync(node, zone), zone);
    const name = zone === "tree" && nameBuiltBy(node);
    if (!name) return marked;
    const isWhole = descendants(node).some((inner) => inner.kind === "get" && inner.variable === left);
    return noted({ type: "node", symbol: { kind: "rule", type: name }, isWhole }, marked);
  }

  /** The node with what it names besides its children brought up to date. The tree has a recovery of its own. */
  #withoutSync(node: CoreNode, zone: Zone): CoreNode {
    if (node.kind === "recover") return { ...node, sync: NEVER, skip: null };
    if (node.kind !== "note" || node.note.type !== "after") return node;
    return { ...node, note: { type: "after", skip: this.#variant(node.note.skip, zone === "tree" ? zone : "token") } };
  }

  #isLeaf(node: CoreNode): boolean {
    if (node.kind === "call") return this.#scannerName(node) !== undefined;
    return node.kind === "note"
      ? node.note.type === "token"
      : isOneOf(node, "literal", "caseless", "class", "regex", "same");
  }

  #scannerName({ rule }: NodeOf<"call", "core">): string | undefined {
    const { origin, body } = ruleNamed(this.#grammar, rule);
    for (let node = body; origin === "library" && isWrapper(node); node = node.body)
      if (node.kind === "note" && node.note.type === "name") return node.note.text;
    return undefined;
  }

  #leafSymbol(leaf: CoreNode): TreeSymbol {
    let node = leaf;
    while (node.kind === "note" && node.note.type === "token") node = node.body;
    const text = this.#onlyText(node, MOST_CALLS);
    const plain: TreeSymbol = { kind: "token", type: "text", ...(text !== undefined && { text }) };
    if (isOneOf(node, "literal", "caseless")) return { ...plain, type: node.text };
    if (node.kind === "note" && node.note.type === "keyword")
      return { ...plain, type: node.note.text, fallback: "keyword" };
    if (node.kind !== "call") return plain;
    const { origin, isToken, baseName, highlight } = ruleNamed(this.#grammar, node.rule);
    if (origin === "library")
      return { ...plain, type: this.#scannerName(node) ?? "text", ...(highlight && { fallback: highlight }) };
    return { ...plain, ...(isToken && { type: baseName }), ...(highlight && { highlight }) };
  }

  #onlyText(node: CoreNode, calls: number): string | undefined {
    if (isOneOf(node, "literal", "caseless")) return node.text;
    if (isWrapper(node) || node.kind === "text") return this.#onlyText(node.body, calls);
    if (node.kind === "call" && calls > 0)
      return this.#onlyText(ruleNamed(this.#analysis.grammar, node.rule).body, calls - 1);
    const [only, ...others] = node.kind === "sequence" ? node.items.filter((item) => !isZeroWidth(item)) : [];
    return only && others.length === 0 ? this.#onlyText(only, calls) : undefined;
  }
}

function nodeSymbol({ highlight }: Rule, type: string): TreeSymbol {
  return { kind: "rule", type, ...(highlight && { highlight }) };
}

function nameBuiltBy(node: CoreNode): string | null {
  const last = node.kind === "sequence" ? node.items.at(-1) : undefined;
  return last?.kind === "build" ? last.name : null;
}

/** The children of which one matches all that the node does, apart from skipped text. */
function alternativesIn(node: CoreNode): CoreNode[] {
  if (node.kind === "choice") return node.optional ? [] : node.items;
  if (node.kind === "fold") return [node.seed, node.step];
  if (node.kind === "note") return node.note.type === "token" ? [] : [node.body];
  if (isOneOf(node, "commit", "try", "operator", "depth", "recover", "skipThen")) return [node.body];
  if (node.kind !== "sequence" || node.keep !== node.items.length - 1) return [];
  const isSetUp = (item: CoreNode): boolean =>
    item.kind === "call" ? item.rule.startsWith("%skip<") : item.kind === "bind" && item.body.kind === "position";
  return node.items.slice(0, -1).every(isSetUp) ? node.items.slice(-1) : [];
}

/** Whether an alternative is named otherwise than the rule's plain ones, or applies an operator. */
function hasOwnNames(node: CoreNode): boolean {
  return nameBuiltBy(node) !== null || isOneOf(node, "fold", "operator") || alternativesIn(node).some(hasOwnNames);
}
