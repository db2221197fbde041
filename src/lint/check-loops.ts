import type { Analysis } from "../analysis/facts.js";
import { components } from "../analysis/graph.js";
import { leadingCalls } from "../analysis/leading.js";
import type { Problems } from "../ir/diagnostics.js";
import { ruleNamed, type Rule } from "../ir/grammar.js";
import { isProducer, isTerminal, isWrapper } from "../ir/kinds.js";
import type { SurfaceNode } from "../ir/nodes.js";
import { childrenOf, descendants } from "../ir/traverse.js";
import { unreachable } from "../ir/unreachable.js";
import { EndOfInput } from "./end-of-input.js";

/** The parts of a node that it runs again for as long as they match. */
function loopBodies(node: SurfaceNode): SurfaceNode[][] {
  if (node.kind === "repeat") return node.max === null ? [childrenOf(node)] : [];
  if (node.kind === "greedy") return [[node.body]];
  if (node.kind === "anyOrder") return node.items.map((item) => [item]);
  return node.kind === "nest" ? [[node.ignore], [node.open], [node.close]] : [];
}

export function checkEmptyLoops(analysis: Analysis<"surface">, problems: Problems): void {
  const ends = new EndOfInput(analysis);
  for (const rule of analysis.grammar.rules.values()) {
    for (const node of descendants(rule.body)) {
      if (!loopBodies(node).some((parts) => analysis.ofSequence(parts).nullable)) continue;
      const isPlainLoop = node.kind === "repeat" && !node.delimiter && rule.place.file.dialect.provesProgressAtEnd;
      if (isPlainLoop && !ends.mayBeEmpty(node.body)) continue;
      const fix =
        node.kind === "anyOrder"
          ? 'Put the "?" or "*" on the item itself, with no label, action or rule around it.'
          : "Make it consume at least one character.";
      const within = rule.origin === "template" ? ` (in ${rule.name})` : "";
      const subject = rule.origin === "library" ? "An argument that is repeated" : "What is repeated";
      const message = `${subject} here${within} can match nothing, so the loop would never end. ${fix}`;
      problems.report("empty-loop", message, node.place ?? rule.place);
    }
  }
}

/** Reports recursion that can never match. Peggy accepts the kind that consumes first, so its files may have that. */
export function checkBaseCases(analysis: Analysis<"surface">, problems: Problems): void {
  const { grammar, calls } = analysis;
  for (const { members, isCycle } of calls.components) {
    if (!isCycle) continue;
    const endless = new Set(members);
    for (let before = Infinity; endless.size < before;) {
      before = endless.size;
      for (const name of endless) if (canEnd(ruleNamed(grammar, name).body, endless)) endless.delete(name);
    }
    const edges = (name: string): string[] => {
      const { body, place } = ruleNamed(grammar, name);
      return (place.file.dialect.refusesEndlessRecursion ? calls.callees(name) : leadingCalls(body, analysis)).filter(
        (next) => endless.has(next),
      );
    };
    for (const cycle of components(endless, edges).filter((component) => component.isCycle)) {
      const rules = [...grammar.rules.values()].filter(({ name }) => cycle.members.includes(name));
      report(rules.find(({ origin }) => origin !== "argument" && origin !== "library") ?? rules[0]!, problems);
    }
  }
}

/** After skips are inserted: a skip rule that starts by skipping with itself would never get anywhere. */
export function checkSkipCycles(analysis: Analysis<"core">, problems: Problems): void {
  const { grammar } = analysis;
  const loops = [...grammar.rules.values()].flatMap(({ name, origin }) => (origin === "skip" ? name : []));
  const edges = (name: string): string[] => leadingCalls(ruleNamed(grammar, name).body, analysis);
  for (const { members, isCycle } of components(loops, edges)) {
    const loop = isCycle && members.find((name) => loops.includes(name));
    if (!loop) continue;
    const message = "This skip rule starts by skipping with itself. Let it match something before its %skipping.";
    problems.report("no-base-case", message, ruleNamed(grammar, loop).place);
  }
}

function report({ name, place }: Rule, problems: Problems): void {
  const message = `"${name}" can never match, because every alternative needs "${name}" again. Add one that does not.`;
  problems.report("no-base-case", message, place);
}

/** Errs towards true. */
function canEnd(node: SurfaceNode, endless: ReadonlySet<string>): boolean {
  const ends = (child: SurfaceNode): boolean => canEnd(child, endless);
  if (isTerminal(node) || isProducer(node) || isWrapper(node)) return childrenOf(node).every(ends);
  switch (node.kind) {
    case "call":
      return !endless.has(node.rule);
    case "choice":
    case "longest":
      return node.items.some(ends);
    case "repeat":
      return typeof node.min !== "number" || node.min === 0 || ends(node.body);
    case "lookahead":
      return node.negative || ends(node.body);
    case "recover":
    case "greedy":
    case "anyOrder":
    case "nest":
      return true;
    case "sequence":
    case "fold":
    case "text":
    case "skipping":
      return childrenOf(node).every(ends);
    default:
      return unreachable(node);
  }
}
