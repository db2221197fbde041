import type { Analysis } from "../analysis/facts.js";
import { ruleNamed } from "../ir/grammar.js";
import type { Node } from "../ir/nodes.js";

/**
 * Judges an expression at the end of the input and before it, apart. That shows `!%eof %rest %eol` to consume, although
 * each of its parts may not. Skipping is left out of account, so a loop that relies on this must still watch its progress.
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
    switch (node.kind) {
      case "end":
        return atEnd;
      case "lookahead":
        if (node.behind) return true;
        return node.negative ? !this.#matches(node.body, atEnd) : !atEnd || isEmpty(node.body);
      case "sequence":
        return node.items.every(isEmpty);
      case "choice":
        return node.items.some(isEmpty);
      case "call":
        return this.#ofRule(`empty ${atEnd}`, node.rule, true, isEmpty);
      default:
        return isWrapper(node) ? isEmpty(node.body) : true;
    }
  }

  /** Whether it is sure to match. Errs towards false. */
  #matches(node: Node, atEnd: boolean): boolean {
    const matches = (child: Node): boolean => this.#matches(child, atEnd);
    switch (node.kind) {
      case "end":
        return atEnd;
      case "class":
        return !atEnd && node.expectation?.type === "any";
      case "lookahead":
        return !node.behind && node.negative && atEnd && !this.#analysis.of(node.body).nullable;
      case "choice":
        return node.items.some(matches);
      case "call":
        return this.#ofRule(`matches ${atEnd}`, node.rule, false, matches);
      default:
        return isWrapper(node) && matches(node.body);
    }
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

function isWrapper(node: Node): node is Extract<Node, { kind: "bind" | "commit" | "note" | "text" | "token" }> {
  return ["bind", "commit", "note", "text", "token"].includes(node.kind);
}
