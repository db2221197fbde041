import { analyse, type Analysis } from "../analysis/facts.js";
import { Act, ownTraits } from "../analysis/traits.js";
import { NOTHING } from "../ir/build.js";
import { ruleNamed, type Grammar, type Rule } from "../ir/grammar.js";
import type { OptimizedNode, Variable } from "../ir/nodes.js";
import { descendants, mapChildren } from "../ir/traverse.js";
import { bindsOf, readsOf } from "../ir/variables.js";

/**
 * A record that a chunk cuts short is parsed again when more has come, but code with effects must not run twice. So a
 * stream first makes a dry run, with a copy of the grammar that has only the code that steers the parse: predicates,
 * counts, and the actions whose values or state those read. That is only possible if none of these has effects.
 */
export function addDryRuns(grammar: Grammar<"optimized">): Grammar<"optimized"> {
  const analysis = analyse(grammar);
  const copier = new DryCopier(analysis);
  const rules = new Map(grammar.rules);
  const entries = grammar.entries.map((entry) => {
    if (!entry.prefix || !(analysis.ofRule(entry.prefix).traits & Act.effects)) return entry;
    const copies = [...analysis.calls.reachableFrom([entry.prefix])].map((name) => copier.copyOf(name));
    if (!copies.every((copy) => copy !== null)) return entry;
    for (const copy of copies) if (!rules.has(copy.name)) rules.set(copy.name, copy);
    return { ...entry, dryRun: copier.nameOf(entry.prefix) };
  });
  return { ...grammar, entries, rules };
}

class DryCopier {
  readonly #analysis: Analysis<"optimized">;
  /** The traits of what steers: all that logs and, if any of that may read the state, all that sets it. */
  readonly #steering: number;

  constructor(analysis: Analysis<"optimized">) {
    this.#analysis = analysis;
    this.#steering = Act.logs;
    const kept = [...analysis.grammar.rules.values()].flatMap(({ body }) => [...this.#keptIn(body)]);
    if (kept.some((node) => analysis.has(node, Act.readsState))) this.#steering |= Act.writesState;
  }

  nameOf(name: string): string {
    const { traits } = this.#analysis.ofRule(name);
    // A copy shares its seeds with the original, which the code that steers may call, and whose values that needs.
    const sharesSeeds = ruleNamed(this.#analysis.grammar, name).growth && traits & this.#steering;
    return traits & Act.effects || (traits & Act.runsCode && !sharesSeeds) ? `${name}[dry run]` : name;
  }

  /** `null` if code with effects steers it. */
  copyOf(name: string): Rule<"optimized"> | null {
    const rule = ruleNamed(this.#analysis.grammar, name);
    const kept = this.#keptIn(rule.body);
    const dry = (node: OptimizedNode): OptimizedNode => {
      if (kept.has(node)) return node;
      if (node.kind === "action" || node.kind === "build") return NOTHING;
      return node.kind === "call" ? { ...node, rule: this.nameOf(node.rule) } : mapChildren(node, dry);
    };
    const isSafe = [...kept].every((node) => node.kind !== "jump" && !this.#analysis.has(node, Act.effects));
    return isSafe ? { ...rule, name: this.nameOf(name), body: dry(rule.body) } : null;
  }

  /** The code that steers, and whatever gives a value that steering reads. Each stays whole. */
  #keptIn(body: OptimizedNode): Set<OptimizedNode> {
    const nodes = descendants(body);
    const steering = nodes.filter((node) =>
      node.kind === "call" ? this.#analysis.has(node, this.#steering) : ownTraits(node) & this.#steering,
    );
    const kept = new Set<OptimizedNode>(steering.filter((node) => "code" in node || node.kind === "jump"));
    const needed = new Set<Variable>(steering.flatMap(readsOf));
    for (const variable of needed) {
      for (const source of nodes.filter((node) => bindsOf(node).includes(variable))) {
        kept.add(source);
        for (const read of descendants(source).flatMap(readsOf)) needed.add(read);
      }
    }
    return kept;
  }
}
