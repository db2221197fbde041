import type { Analysis } from "../analysis/facts.js";
import { reachable } from "../analysis/graph.js";
import type { Problems } from "../ir/diagnostics.js";
import { guardsMemos, ruleNamed, writtenName, type Grammar, type Rule } from "../ir/grammar.js";
import { isTerminal, isWrapper } from "../ir/kinds.js";
import type { Code, CoreNode, Node, Variable } from "../ir/nodes.js";
import { childrenOf, descendants } from "../ir/traverse.js";
import { unreachable } from "../ir/unreachable.js";
import type { Retries, Retry } from "../analysis/retries.js";

/**
 * S = Marked "x" / Item "y"      Marked = item:Item { item.marked = true; return item }
 * The second alternative gets the item that the first has changed. `grammar` is `analysis.grammar` with its memos planned.
 */
export function warnOfMutatedResults(
  grammar: Grammar<"core">,
  analysis: Analysis<"core">,
  retries: ReadonlyMap<string, Retries>,
  problems: Problems,
): void {
  const abandoned = new Map<Node, Set<Code>>();
  const mayBeSeen = (code: Code, { name, memo, growth }: Rule<"core">): boolean => {
    // A growing seed is handed on to the next round, so extending it is what the author means.
    if (growth) return false;
    if (memo?.mode === "always") return true;
    if (guardsMemos(grammar)) return false;
    return (retries.get(name)?.allCertain ?? []).some((retry) => {
      if (!abandoned.has(retry.attempt)) abandoned.set(retry.attempt, codeBeforeFailure(retry, grammar, analysis));
      return abandoned.get(retry.attempt)!.has(code);
    });
  };

  const origins = new Origins(grammar);
  for (const node of [...grammar.rules.values()].flatMap(({ body }) => descendants(body))) {
    if (!("code" in node)) continue;
    for (const label of node.args.filter(({ name }) => node.code.facts.mutated.includes(name))) {
      const rule = origins.memoizedRulesBehind(label).find((each) => mayBeSeen(node.code, each));
      if (rule) report(node.code, label, rule, problems);
    }
  }
}

function isMemoized({ memo }: Rule<"core">): boolean {
  return memo !== undefined && memo.mode !== "explainer";
}

/** Follows a label's value back through all that passes it on unchanged. */
class Origins {
  readonly #grammar: Grammar<"core">;
  #bindings: Map<Variable, CoreNode> | undefined;

  constructor(grammar: Grammar<"core">) {
    this.#grammar = grammar;
  }

  memoizedRulesBehind(label: Variable): Rule<"core">[] {
    const sources = reachable(this.#boundTo(label), (node) => this.#sourcesOf(node));
    const called = [...sources].flatMap((node) => (node.kind === "call" ? ruleNamed(this.#grammar, node.rule) : []));
    return called.filter(isMemoized);
  }

  #boundTo(variable: Variable | undefined): CoreNode[] {
    this.#bindings ??= new Map(
      [...this.#grammar.rules.values()]
        .flatMap(({ body }) => descendants(body))
        .flatMap((node) => (node.kind === "bind" ? [[node.variable, node.body] as const] : [])),
    );
    const node = variable && this.#bindings.get(variable);
    return node ? [node] : [];
  }

  #sourcesOf(node: CoreNode): CoreNode[] {
    if (isTerminal(node)) return [];
    if (isWrapper(node)) return [node.body];
    switch (node.kind) {
      case "call":
        return [ruleNamed(this.#grammar, node.rule).body];
      case "sequence":
        return typeof node.keep === "number" ? [node.items[node.keep]!] : [];
      case "choice":
      case "longest":
        return node.items;
      case "fold":
        return [node.seed];
      case "action": {
        const { shortcut } = node.code.facts;
        return shortcut?.kind === "label" ? this.#boundTo(node.args.find(({ name }) => name === shortcut.name)) : [];
      }
      case "repeat":
      case "greedy":
      case "text":
      case "lookahead":
      case "constant":
      case "position":
      case "get":
      case "slice":
      case "build":
      case "anyOrder":
      case "nest":
      case "precheck":
        return [];
      case "recover":
      case "skipThen":
        return [node.body];
      default:
        return unreachable(node);
    }
  }
}

/** The code that an attempt may run and still fail. What runs inside a memoized rule is part of that rule's result. */
function codeBeforeFailure(
  { attempt, isGivenBack }: Retry,
  grammar: Grammar<"core">,
  analysis: Analysis<"core">,
): Set<Code> {
  const found = new Set<Code>();
  const bodies = new Map([[attempt, isGivenBack]]);
  const pending = [...bodies];
  const visit = (node: Node, mayFail: boolean): void => {
    if ("code" in node && (mayFail || node.kind === "predicate")) found.add(node.code);
    if (node.kind === "call") {
      const rule = ruleNamed(grammar, node.rule);
      const known = bodies.get(rule.body);
      if (isMemoized(rule) || known === true || known === mayFail) return;
      bodies.set(rule.body, mayFail);
      pending.push([rule.body, mayFail]);
    }
    let failsLater = mayFail || node.kind === "lookahead";
    for (const child of childrenOf(node).toReversed()) {
      visit(child, failsLater);
      if (node.kind === "sequence") failsLater ||= analysis.of(child).fallible;
    }
  };
  for (const [node, mayFail] of pending) visit(node, mayFail);
  return found;
}

function report(code: Code, label: Variable, rule: Rule<"core">, problems: Problems): void {
  const name = writtenName(rule);
  const message =
    `This code changes "${label.name}", but results of "${name}" are reused, ` +
    `so the change can show in another alternative. Change a copy instead.`;
  const why = rule.memo?.mode === "always" ? "it is marked #memo" : "backtracking would parse it again";
  const note = { message: `"${name}" is reused, because ${why}.`, place: rule.place };
  problems.report("mutated-result", message, code.place, note);
}
