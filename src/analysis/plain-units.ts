import { asCharSet, unbound } from "../ir/build.js";
import { wholeUnits } from "../ir/char-set.js";
import type { Node, NodeOf } from "../ir/nodes.js";
import { difference, union, type Ranges } from "../ir/ranges.js";
import { isDecidedByFirst, type Analysis } from "./facts.js";
import { onlyMakesValue } from "./used-values.js";

/**
 * The code units at which an expression does what a class would: it takes just that unit, and nothing else happens.
 * For `!"*\/" . / Escape` those are all but the star. Errs towards too few.
 */
export class PlainUnits {
  readonly #analysis: Analysis;
  readonly #rules = new Map<string, { valued: Ranges; unvalued: Ranges }>();

  constructor(analysis: Analysis) {
    this.#analysis = analysis;
    for (const { name, body, growth, valued } of analysis.calls.bottomUp()) {
      if (!growth) this.#rules.set(name, { valued: valued ? this.of(body, true) : [], unvalued: this.of(body, false) });
    }
  }

  /** If `valued`, the unit must also be the expression's value. */
  of(node: Node, valued: boolean): Ranges {
    const set = asCharSet(node);
    if (set) return wholeUnits(set);
    if (node.kind === "call") return this.#rules.get(node.rule)?.[valued ? "valued" : "unvalued"] ?? [];
    if (node.kind === "text") return valued && node.as ? [] : this.of(node.body, false);
    if (node.kind === "choice") return this.#ofChoice(node.items, valued);
    return node.kind === "sequence" ? this.#ofSequence(node, valued) : [];
  }

  #ofChoice(items: Node[], valued: boolean): Ranges {
    let [plain, claimed]: [Ranges, Ranges] = [[], []];
    for (const item of items) {
      plain = union(plain, difference(this.of(item, valued), claimed));
      const facts = this.#analysis.of(item);
      if (!isDecidedByFirst(facts)) break;
      claimed = union(claimed, facts.first);
    }
    return plain;
  }

  #ofSequence({ items, keep }: NodeOf<"sequence">, valued: boolean): Ranges {
    let excluded: Ranges = [];
    for (const [index, item] of items.map((each) => unbound(each)).entries()) {
      if (onlyMakesValue(item)) continue;
      if (item.kind !== "lookahead") {
        const isAll = items.slice(index + 1).every(onlyMakesValue) && (!valued || keep === index);
        return isAll ? difference(this.of(item, valued), excluded) : [];
      }
      const facts = this.#analysis.of(item.body);
      if (!item.negative || item.behind || !isDecidedByFirst(facts)) break;
      excluded = union(excluded, facts.first);
    }
    return [];
  }
}
