/** The guards with which the machine rules out attempts. */
import { analyse, isDecidedByFirst, type Analysis } from "../../analysis/facts.js";
import { NOTHING } from "../../ir/build.js";
import { mapRules, ruleNamed, type Rule } from "../../ir/grammar.js";
import { isOneOf, isProducer, isWrapper } from "../../ir/kinds.js";
import type { CoreNode } from "../../ir/nodes.js";
import { ASCII, END_OF_INPUT, gapsOf, intersection, NON_ASCII, overlaps, single, union } from "../../ir/ranges.js";
import { childrenOf } from "../../ir/traverse.js";

export class Guards {
  /** The loop over the skip rule, if the tree's rules have only one. Guards then look past it. */
  readonly peeked: Rule<"core"> | undefined;
  readonly #analysis: Analysis<"core">;
  readonly #unskipped: Analysis<"core">;
  readonly #share: (text: string) => string;
  readonly #skipping = new Map<string, boolean>();

  constructor(analysis: Analysis<"core">, share: (text: string) => string) {
    const [skip, ...others] = [...analysis.grammar.rules.values()].filter(
      ({ origin, inTree }) => inTree && origin === "skip",
    );
    this.peeked = others.length === 0 ? skip : undefined;
    this.#analysis = analysis;
    this.#unskipped = analyse(
      mapRules(analysis.grammar, (rule) => (rule === this.peeked ? { ...rule, body: NOTHING } : rule)),
    );
    this.#share = share;
    for (const { name, body } of this.peeked ? analysis.calls.bottomUp() : [])
      this.#skipping.set(name, this.#skipsFirst(body));
  }

  /** One for each attempt, or none where it may match at any character. They all go by the same character. */
  of(...attempts: CoreNode[]): (string | undefined)[] {
    const isDecided = (node: CoreNode): boolean => isDecidedByFirst(this.#analysis.of(node));
    const isPastTrivia = !!this.peeked && attempts.filter(isDecided).every((node) => this.#skipsFirst(node));
    return attempts.map((node) => {
      if (!isDecided(node)) return undefined;
      const { first } = (isPastTrivia ? this.#unskipped : this.#analysis).of(node);
      const slots = union(
        intersection(first, union(single(END_OF_INPUT), ASCII)),
        overlaps(first, NON_ASCII) ? single(128) : [],
      );
      return this.#share(`guardOf([${gapsOf(slots).join(", ")}]${isPastTrivia ? ", true" : ""})`);
    });
  }

  /** Whether it reads nothing before it has skipped. Errs towards false. */
  #skipsFirst(node: CoreNode): boolean {
    if (isProducer(node)) return true;
    if (node.kind === "call")
      return ruleNamed(this.#analysis.grammar, node.rule) === this.peeked || this.#skipping.get(node.rule) === true;
    if (node.kind === "skipThen") return node.skip.kind === "call" && this.#skipsFirst(node.skip);
    if (node.kind === "sequence") {
      const consumes = (item: CoreNode): boolean =>
        !this.#analysis.of(item).nullable || (item.kind === "call" && item.rule === this.peeked?.name);
      const last = node.items.findIndex(consumes);
      return node.items.slice(0, last < 0 ? undefined : last + 1).every((item) => this.#skipsFirst(item));
    }
    if (node.kind === "margin" || (node.kind === "lookahead" && node.behind)) return false;
    const isSeenThrough = isWrapper(node) || isOneOf(node, "choice", "repeat", "fold", "lookahead");
    return isSeenThrough && childrenOf(node).every((child) => this.#skipsFirst(child));
  }
}
