import { entryRules, type Grammar, type Rule } from "../ir/grammar.js";
import type { Node, Stage } from "../ir/nodes.js";
import { descendants } from "../ir/traverse.js";
import { components, cycleHeads, reachable, type Component } from "./graph.js";

/** A rule that can take this many steps without a loop is as dangerous to repeat as a recursive one. */
const COSTLY = 2000;

const calleeCache = new WeakMap<Node, string[]>();

/** Once for each call. */
export function calleesOf(node: Node): string[] {
  let callees = calleeCache.get(node);
  if (!callees) {
    callees = descendants(node).flatMap((inner) => (inner.kind === "call" ? [inner.rule] : []));
    calleeCache.set(node, callees);
  }
  return callees;
}

/** How often each rule is called, or entered from outside. */
export function countUses(grammar: Grammar): Map<string, number> {
  const uses = new Map<string, number>();
  const callees = [...grammar.rules.values()].flatMap(({ body }) => calleesOf(body));
  for (const name of [...entryRules(grammar), ...callees]) uses.set(name, (uses.get(name) ?? 0) + 1);
  return uses;
}

export class CallGraph<S extends Stage = Stage> {
  /** Callees before callers. */
  readonly components: Component<string>[];
  /** Every cycle passes through one of these. */
  readonly heads: ReadonlySet<string>;
  /** Cycle heads and costly rules. If none is parsed twice at one position, nothing takes exponential time. */
  readonly memoCandidates: ReadonlySet<string>;
  readonly #grammar: Grammar<S>;
  readonly #componentOf = new Map<string, Component<string>>();
  readonly #candidatesFrom = new Map<string, string[]>();

  constructor(grammar: Grammar<S>) {
    this.#grammar = grammar;
    const roots = [...entryRules(grammar), ...grammar.rules.keys()];
    this.components = components(roots, this.callees);
    for (const component of this.components)
      for (const name of component.members) this.#componentOf.set(name, component);
    this.heads = cycleHeads(roots, this.callees);
    this.memoCandidates = this.#findMemoCandidates(roots);
  }

  readonly callees = (name: string): string[] => {
    const rule = this.#grammar.rules.get(name);
    return rule ? calleesOf(rule.body) : [];
  };

  /** Callees before callers, as far as cycles allow. */
  bottomUp(): Rule<S>[] {
    return this.components.flatMap(({ members }) => members.flatMap((name) => this.#grammar.rules.get(name) ?? []));
  }

  isRecursive(name: string): boolean {
    return this.#componentOf.get(name)?.isCycle ?? false;
  }

  onOneCycle(a: string, b: string): boolean {
    return this.isRecursive(a) && this.#componentOf.get(a) === this.#componentOf.get(b);
  }

  reachableFrom(names: Iterable<string>): Set<string> {
    return reachable(names, this.callees);
  }

  /** The rules of one cycle all reach the same, so a large cycle is searched once. */
  candidatesFrom(names: string[]): string[] {
    const starts = [...new Set(names.map((name) => this.#componentOf.get(name)?.members[0] ?? name))];
    const key = JSON.stringify(starts);
    if (!this.#candidatesFrom.has(key)) {
      const memoCandidates = [...this.reachableFrom(starts)].filter((name) => this.memoCandidates.has(name));
      this.#candidatesFrom.set(key, memoCandidates);
    }
    return this.#candidatesFrom.get(key)!;
  }

  #findMemoCandidates(roots: string[]): Set<string> {
    const memoCandidates = new Set(this.heads);
    const costs = new Map<string, number>();
    const acyclic = components(roots, (name) => this.callees(name).filter((callee) => !this.heads.has(callee)));
    for (const name of acyclic.flatMap(({ members }) => members)) {
      const cost = this.callees(name).reduce(
        (sum, callee) => sum + (memoCandidates.has(callee) ? 1 : costs.get(callee)!),
        1,
      );
      costs.set(name, cost);
      if (cost > COSTLY) memoCandidates.add(name);
    }
    return memoCandidates;
  }
}
