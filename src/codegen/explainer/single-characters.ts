/** Peggy merges neighbouring alternatives of one character each into a class. That shows in what its errors expect. */
import { analyse } from "../../analysis/facts.js";
import type { Grammar } from "../../ir/grammar.js";
import type { CoreNode, Node } from "../../ir/nodes.js";

/** Only alternatives of one kind merge. */
type Kind = "exact" | "caseless" | undefined;

export class SingleCharacters {
  readonly #rules = new Map<string, Kind>();

  constructor(grammar: Grammar) {
    for (const { name, body } of analyse(grammar).calls.bottomUp()) this.#rules.set(name, this.#kindOf(body));
  }

  /** The alternatives in order, with those that merge in one run. */
  runsOf(alternatives: CoreNode[]): CoreNode[][] {
    const runs: CoreNode[][] = [];
    let previous: Kind;
    for (const alternative of alternatives) {
      const kind = this.#kindOf(alternative);
      if (kind && kind === previous) runs.at(-1)!.push(alternative);
      else runs.push([alternative]);
      previous = kind;
    }
    return runs;
  }

  #kindOf(node: Node): Kind {
    if (node.kind === "literal" || node.kind === "caseless")
      return /^.$/su.test(node.text) ? (node.kind === "caseless" ? "caseless" : "exact") : undefined;
    if (node.kind === "class") {
      if (node.expectation?.type !== "class" || node.expectation.inverted) return undefined;
      return node.expectation.ignoreCase ? "caseless" : "exact";
    }
    if (node.kind === "call") return this.#rules.get(node.rule);
    if (node.kind === "text" || (node.kind === "note" && node.note.type !== "name")) return this.#kindOf(node.body);
    if (node.kind !== "choice") return undefined;
    const kinds = new Set(node.items.map((item) => this.#kindOf(item)));
    return kinds.size === 1 ? [...kinds][0] : undefined;
  }
}
