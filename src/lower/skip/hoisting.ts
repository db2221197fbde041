import type { Analysis } from "../../analysis/facts.js";
import { reachable } from "../../analysis/graph.js";
import { leadingNodes } from "../../analysis/leading.js";
import { usesSpan } from "../../ir/code.js";
import { ruleNamed, type Rule } from "../../ir/grammar.js";
import type { Node } from "../../ir/nodes.js";
import type { SourceFile } from "../../ir/source.js";

/** Says where skipping can be done ahead of an expression, instead of before each token that it may start with. */
export class Hoisting {
  readonly #analysis: Analysis;
  readonly #filesSwitch: boolean;
  readonly #switching: ReadonlySet<string>;
  readonly #standing: ReadonlySet<string>;

  constructor(analysis: Analysis, root: SourceFile) {
    const { grammar } = analysis;
    this.#analysis = analysis;
    this.#filesSwitch = [...grammar.skipRules.keys()].some((file) => file !== root);
    this.#switching = this.#rulesLeadingWith((node, rule) => this.#switches(node, rule));
    this.#standing = this.#rulesLeadingWith((node, rule) => this.#stands(node, rule));
  }

  /** The file whose own `#skip` governs the rule, where that can differ from its caller's. */
  governor({ origin, place }: Rule): SourceFile | undefined {
    const isWritten = origin === "rule" || origin === "template";
    return this.#filesSwitch && isWritten && this.#analysis.grammar.skipRules.has(place.file) ? place.file : undefined;
  }

  /** Whether the expression may start with another skip rule than the current one. */
  leadsWithSwitch(node: Node, rule: Rule): boolean {
    return this.#leading(node).some((inner) => this.#switches(inner, rule) || calls(inner, this.#switching));
  }

  /** Whether the expression could tell that text was skipped before it started. */
  leadsStanding(node: Node, rule: Rule): boolean {
    return this.#leading(node).some((inner) => this.#stands(inner, rule) || calls(inner, this.#standing));
  }

  #leading(node: Node): Node[] {
    return leadingNodes(node, this.#analysis, (inner) => inner.kind !== "token");
  }

  #switches(node: Node, rule: Rule): boolean {
    if (node.kind !== "call") return node.kind === "skipping";
    const governor = this.governor(ruleNamed(this.#analysis.grammar, node.rule));
    return governor !== undefined && governor !== this.governor(rule);
  }

  #stands(node: Node, rule: Rule): boolean {
    switch (node.kind) {
      case "token":
        return node.standing;
      case "recover":
      case "margin":
      case "jump":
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
      default:
        return this.#switches(node, rule);
    }
  }

  #rulesLeadingWith(test: (node: Node, rule: Rule) => boolean): Set<string> {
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

function calls(node: Node, rules: ReadonlySet<string>): boolean {
  return node.kind === "call" && rules.has(node.rule);
}
