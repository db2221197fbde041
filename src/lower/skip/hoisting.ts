import type { Analysis } from "../../analysis/facts.js";
import { reachable } from "../../analysis/graph.js";
import { leadingNodes } from "../../analysis/leading.js";
import { SkipContexts } from "../../analysis/skip-contexts.js";
import { usesSpan } from "../../ir/code.js";
import { ruleNamed, type Rule } from "../../ir/grammar.js";
import type { SurfaceNode } from "../../ir/nodes.js";
import { unreachable } from "../../ir/unreachable.js";

/** Says where skipping can be done ahead of an expression, instead of before each token that it may start with. */
export class Hoisting {
  readonly #analysis: Analysis<"surface">;
  readonly #contexts: SkipContexts;
  readonly #switching: ReadonlySet<string>;
  readonly #observing: ReadonlySet<string>;

  constructor(analysis: Analysis<"surface">, contexts: SkipContexts) {
    this.#analysis = analysis;
    this.#contexts = contexts;
    this.#switching = this.#rulesLeadingWith((node, rule) => this.#switches(node, rule));
    this.#observing = this.#rulesLeadingWith((node, rule) => this.#observes(node, rule));
  }

  /** Whether the expression may start with another skip rule than the current one. */
  startsWithOtherSkip(node: SurfaceNode, rule: Rule): boolean {
    return this.#leading(node).some((inner) => this.#switches(inner, rule) || calls(inner, this.#switching));
  }

  /** Whether the expression could tell that text was skipped before it started. */
  observesSkip(node: SurfaceNode, rule: Rule): boolean {
    return this.#leading(node).some((inner) => this.#observes(inner, rule) || calls(inner, this.#observing));
  }

  /** Whether the expression may start by consuming text that would be skipped. */
  startsUnskipped(node: SurfaceNode, rule: Rule): boolean {
    const takesAny = (inner: SurfaceNode): boolean =>
      inner.kind === "token" ? !inner.skipsFirst : inner.kind === "jump" || inner.kind === "within";
    const taking = this.#rulesLeadingWith(takesAny);
    return (
      this.startsWithOtherSkip(node, rule) ||
      this.#leading(node).some((inner) => takesAny(inner) || calls(inner, taking))
    );
  }

  #leading(node: SurfaceNode): SurfaceNode[] {
    return leadingNodes(node, this.#analysis, (inner) => inner.kind !== "token");
  }

  #switches(node: SurfaceNode, rule: Rule): boolean {
    if (node.kind !== "call") return node.kind === "skipping";
    const owner = this.#contexts.ownerOf(ruleNamed(this.#analysis.grammar, node.rule));
    return owner !== undefined && owner !== this.#contexts.ownerOf(rule);
  }

  /** Whether the node itself, where a match starts, depends on the position from before the skip. */
  #observes(node: SurfaceNode, rule: Rule): boolean {
    switch (node.kind) {
      case "token":
        return !node.skipsFirst;
      case "recover":
      case "margin":
      case "within":
      case "jump":
      case "skipping":
        return true;
      case "predicate":
        return usesSpan(node.code.facts);
      case "action":
      case "build":
      case "slice":
        // On the leading edge, its span may be empty.
        return node.kind !== "action" || usesSpan(node.code.facts);
      case "call": {
        // A seed must be found again at the very position where it started to grow.
        const growsFromNothing =
          ruleNamed(this.#analysis.grammar, node.rule).growth && this.#analysis.of(node).nullable;
        return growsFromNothing === true || this.#switches(node, rule);
      }
      case "literal":
      case "caseless":
      case "class":
      case "regex":
      case "end":
      case "take":
      case "same":
      case "fail":
      case "aligned":
      case "constant":
      case "position":
      case "get":
      case "bind":
      case "commit":
      case "try":
      case "operator":
      case "note":
      case "level":
      case "sequence":
      case "choice":
      case "longest":
      case "anyOrder":
      case "repeat":
      case "greedy":
      case "fold":
      case "nest":
      case "text":
      case "lookahead":
        return false;
      default:
        return unreachable(node);
    }
  }

  #rulesLeadingWith(test: (node: SurfaceNode, rule: Rule) => boolean): Set<string> {
    const callers = new Map<string, string[]>();
    const direct: string[] = [];
    for (const rule of this.#analysis.grammar.rules.values()) {
      const leading = this.#leading(rule.body);
      if (leading.some((node) => test(node, rule))) direct.push(rule.name);
      for (const node of leading) {
        if (node.kind !== "call") continue;
        if (!callers.has(node.rule)) callers.set(node.rule, []);
        callers.get(node.rule)!.push(rule.name);
      }
    }
    return reachable(direct, (name) => callers.get(name) ?? []);
  }
}

function calls(node: SurfaceNode, rules: ReadonlySet<string>): boolean {
  return node.kind === "call" && rules.has(node.rule);
}
