import { ruleNamed, type Rule } from "../ir/grammar.js";
import type { CoreNode } from "../ir/nodes.js";
import { childrenOf } from "../ir/traverse.js";
import { MOST_SUPPLIED_ROUNDS } from "../runtime/tree/parts-loops.js";
import type { Analysis } from "./facts.js";

/** For what never matches. It is still less than the cost of a recursion with no end. */
const HOPELESS = 1000;
/** Makes each call cost more than its body, so that following the shortest way comes to an end. */
const CALL = 0.001;

/** How many tokens and rules must be supplied in place of an expression, at the least. */
export class ShortestMatches {
  readonly #analysis: Analysis<"core">;
  readonly #costs = new Map<string, number>();

  constructor(analysis: Analysis<"core">) {
    this.#analysis = analysis;
    for (const { members } of analysis.calls.components) {
      for (let hasFallen = true; hasFallen;) {
        hasFallen = false;
        for (const name of members) {
          const rule = ruleNamed(analysis.grammar, name);
          const cost = rule.inTree ? this.#costOfRule(rule) : 0;
          if (cost < this.#ofRule(name)) {
            this.#costs.set(name, cost);
            hasFallen = true;
          }
        }
      }
    }
  }

  /** Whether the rule can be supplied as a whole. */
  isSupplied({ name, origin, inTree }: Rule): boolean {
    return inTree === true && origin === "rule" && !this.#analysis.ofRule(name).nullable;
  }

  /** Whether nothing is supplied for the rule: it needs nothing, or far too much. */
  isLeftOut(name: string): boolean {
    return this.#ofRule(name) === 0 || this.#ofRule(name) >= HOPELESS;
  }

  #ofRule(name: string): number {
    return this.#costs.get(name) ?? Infinity;
  }

  /** The index of the first that costs least. */
  among(items: CoreNode[]): number {
    const costs = items.map((item) => this.#of(item));
    return costs.indexOf(costs.reduce((least, cost) => Math.min(least, cost)));
  }

  #costOfRule(rule: Rule<"core">): number {
    const { nullable, first } = this.#analysis.ofRule(rule.name);
    return nullable ? 0 : this.isSupplied(rule) && first.length > 0 ? 1 : this.#of(rule.body) + CALL;
  }

  #of(node: CoreNode): number {
    if (node.kind === "call") return this.#ofRule(node.rule);
    if (node.kind === "fail") return HOPELESS;
    if (node.kind === "note" && node.note.type === "leaf") {
      const { nullable, first } = this.#analysis.of(node);
      return nullable ? 0 : first.length > 0 ? 1 : HOPELESS;
    }
    if (node.kind === "choice") return node.items.reduce((least, item) => Math.min(least, this.#of(item)), Infinity);
    if (node.kind === "fold") return this.#of(node.seed);
    if (node.kind === "repeat") {
      const rounds = typeof node.min === "number" ? Math.min(node.min, MOST_SUPPLIED_ROUNDS) : 1;
      return rounds === 0 ? 0 : rounds * this.#of(node.body);
    }
    if (node.kind === "recover") return this.#of(node.body);
    if (node.kind === "lookahead") return 0;
    return childrenOf(node).reduce((sum, child) => sum + this.#of(child), 0);
  }
}
