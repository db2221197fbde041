import type { Analysis } from "../analysis/facts.js";
import { ruleNamed } from "../ir/grammar.js";
import { isOneOf } from "../ir/kinds.js";
import type { Node, NodeOf } from "../ir/nodes.js";

/**
 * Judges an expression twice: at the end of the input, and before it. That shows that `!%eof %rest %eol` consumes,
 * although each of its parts may not. Skipping is ignored, so a loop that relies on this must still check its progress.
 */
export class EndOfInput {
  readonly #analysis: Analysis;
  readonly #known = new Map<string, boolean>();

  constructor(analysis: Analysis) {
    this.#analysis = analysis;
  }

  /** Errs towards true. */
  mayBeEmpty(node: Node): boolean {
    return this.#isEmpty(node, true) || this.#isEmpty(node, false);
  }

  #isEmpty(node: Node, atEnd: boolean): boolean {
    if (!this.#analysis.of(node).nullable) return false;
    const isEmpty = (child: Node): boolean => this.#isEmpty(child, atEnd);
    if (node.kind === "end") return atEnd;
    if (node.kind === "sequence") return node.items.every(isEmpty);
    if (node.kind === "choice") return node.items.some(isEmpty);
    if (node.kind === "call") return this.#ofRule(`empty ${atEnd}`, node.rule, true, isEmpty);
    if (node.kind !== "lookahead") return matchesAsBody(node) ? isEmpty(node.body) : true;
    return node.behind || (node.negative ? !this.#matches(node.body, atEnd) : !atEnd || isEmpty(node.body));
  }

  /** Whether it is sure to match. Errs towards false. */
  #matches(node: Node, atEnd: boolean): boolean {
    const matches = (child: Node): boolean => this.#matches(child, atEnd);
    if (node.kind === "end") return atEnd;
    if (node.kind === "class") return !atEnd && node.expectation?.type === "any";
    if (node.kind === "choice") return node.items.some(matches);
    if (node.kind === "call") return this.#ofRule(`matches ${atEnd}`, node.rule, false, matches);
    if (node.kind !== "lookahead") return matchesAsBody(node) && matches(node.body);
    return !node.behind && node.negative && atEnd && !this.#analysis.of(node.body).nullable;
  }

  #ofRule(question: string, name: string, onCycle: boolean, ask: (body: Node) => boolean): boolean {
    const key = `${question} ${name}`;
    if (!this.#known.has(key)) {
      this.#known.set(key, onCycle);
      this.#known.set(key, ask(ruleNamed(this.#analysis.grammar, name).body));
    }
    return this.#known.get(key)!;
  }
}

function matchesAsBody(node: Node): node is NodeOf<"bind" | "commit" | "note" | "text" | "token"> {
  return isOneOf(node, "bind", "commit", "note", "text", "token");
}
