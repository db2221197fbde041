/** Peggy merges neighbouring alternatives of one character each into a class. That shows in what its errors expect. */
import { analyse } from "../../analysis/facts.js";
import type { Grammar } from "../../ir/grammar.js";
import type { Node } from "../../ir/nodes.js";

/** Only alternatives of one kind merge. */
type Kind = "exact" | "caseless" | undefined;

export class SingleCharacters {
  readonly #rules = new Map<string, Kind>();

  constructor(grammar: Grammar) {
    for (const { name, body } of analyse(grammar).calls.bottomUp()) this.#rules.set(name, this.#kindOf(body));
  }

  /** The alternatives in order, with those that merge in one run. */
  runsOf(alternatives: Node[]): Node[][] {
    const runs: Node[][] = [];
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
    switch (node.kind) {
      case "literal":
        return /^.$/su.test(node.text) ? (node.ignoreCase ? "caseless" : "exact") : undefined;
      case "class":
        if (node.expectation?.type !== "class" || node.expectation.inverted) return undefined;
        return node.expectation.ignoreCase ? "caseless" : "exact";
      case "call":
        return this.#rules.get(node.rule);
      case "text":
        return this.#kindOf(node.body);
      case "note":
        return node.note.type === "name" ? undefined : this.#kindOf(node.body);
      case "choice": {
        const kinds = new Set(node.items.map((item) => this.#kindOf(item)));
        return kinds.size === 1 ? [...kinds][0] : undefined;
      }
      default:
        return undefined;
    }
  }
}
