/** What the table holds for an error's summary: which brackets belong together, and what an operand is called. */
import type { Analysis } from "../../analysis/facts.js";
import { alternativesOf } from "../../ir/build.js";
import { ruleNamed } from "../../ir/grammar.js";
import { isWrapper } from "../../ir/kinds.js";
import type { CoreNode } from "../../ir/nodes.js";
import { childrenOf, descendants } from "../../ir/traverse.js";
import type { Items } from "./items.js";

/** The items of a sequence from an opening bracket to the closing one. */
export interface Brackets {
  opener: string;
  items: (CoreNode | Brackets)[];
}

/** Also `[[`, `${` and `(*`, but not `()`. */
const OPENER = /^(?=[([{]|.*[([{]$)[^)\]}]+$/;
const CLOSER = /^(?=[)\]}]|.*[)\]}]$)[^([{]+$/;

/** How many calls are followed to find what a rule stands for. */
const MOST_CALLS = 4;
/** In one sequence. Each pair nests the table's text once more. */
const MOST_OPEN = 20;

export class Summaries {
  readonly #analysis: Analysis<"core">;
  readonly #items: Items;

  constructor(analysis: Analysis<"core">, items: Items) {
    this.#analysis = analysis;
    this.#items = items;
  }

  /** If the closing bracket lies deeper, as it does behind a cut, the brackets reach to the end. */
  paired(items: CoreNode[]): Brackets["items"] {
    const open: Brackets[] = [{ opener: "", items: [] }];
    const close = (isPair: boolean): void => {
      const brackets = open.pop()!;
      open.at(-1)!.items.push(...(isPair ? [brackets] : brackets.items));
    };
    for (const item of items) {
      const text = this.#textOf(item);
      if (OPENER.test(text) && open.length <= MOST_OPEN) open.push({ opener: text, items: [] });
      open.at(-1)!.items.push(item);
      if (CLOSER.test(text) && open.length > 1) close(true);
    }
    while (open.length > 1) close(open.at(-1)!.items.some((item) => "kind" in item && this.#holdsCloser(item)));
    return open[0]!.items;
  }

  /** That of its only atom, or the `%label` that all other rules put on it. */
  operandName(rule: string, seed: CoreNode): string {
    const atoms = alternativesOf(this.#coreOf(seed) ?? seed).filter(
      (item) => this.#coreOf(item, 0)?.kind !== "operator",
    );
    const [label, ...otherLabels] = new Set(this.#labelsOn(rule));
    return (atoms.length === 1 && this.#nameOf(atoms[0]!)) || (otherLabels.length === 0 && label) || "an expression";
  }

  /** The one item that must consume, as in `_ "(" _`, seen through calls of rules without levels. */
  #coreOf(node: CoreNode, calls = MOST_CALLS): CoreNode | undefined {
    const [only, ...others] = this.#items.of(node).filter((item) => !this.#analysis.of(item).nullable);
    if (others.length > 0) return undefined;
    if (
      only?.kind === "skipThen" ||
      (only?.kind === "note" && ["after", "rule", "alternative", "leaf", "node"].includes(only.note.type))
    )
      return this.#coreOf(only.body, calls);
    const callee = only?.kind === "call" && calls > 0 && ruleNamed(this.#analysis.grammar, only.rule);
    return callee && !callee.levels ? this.#coreOf(callee.body, calls - 1) : only;
  }

  /** Empty unless it is a literal or a token's text, perhaps with a cut or a note on it. */
  #textOf(node: CoreNode, calls = MOST_CALLS): string {
    const core = this.#coreOf(node, calls);
    if (core?.kind === "class" && core.expectation?.type === "literal") return core.expectation.text;
    return core?.kind === "literal" ? core.text : core && isWrapper(core) ? this.#textOf(core.body, 0) : "";
  }

  #holdsCloser(node: CoreNode): boolean {
    return descendants(node).some((inner) => CLOSER.test(this.#textOf(inner)));
  }

  #nameOf(node: CoreNode): string | undefined {
    const core = this.#coreOf(node);
    return core?.kind === "note" && (core.note.type === "label" || core.note.type === "name")
      ? core.note.text
      : undefined;
  }

  /** For each call from outside, its label if it has one. */
  #labelsOn(rule: string): (string | undefined)[] {
    const { grammar } = this.#analysis;
    const { baseName } = ruleNamed(grammar, rule);
    const isCall = (node: CoreNode | undefined): boolean =>
      node?.kind === "call" && ruleNamed(grammar, node.rule).baseName === baseName;
    const labelsIn = (node: CoreNode): (string | undefined)[] => {
      if (node.kind === "note" && node.note.type === "label" && isCall(this.#coreOf(node.body)))
        return [node.note.text];
      return isCall(node) ? [undefined] : childrenOf(node).flatMap(labelsIn);
    };
    return [...grammar.rules.values()].flatMap((other) => (other.baseName === baseName ? [] : labelsIn(other.body)));
  }
}
