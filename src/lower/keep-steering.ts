/**
 * a:A b:B &{ return a.ok } { return [a, b] }   =>   a:A[for ok] B[steering] &{ return a.ok }
 * Leaves only the code that steers a parse: predicates, counts and moves, and all that makes the values or the state that
 * those read. If any of that has effects, all code with effects stays. A rule gets a variant for what is read of its value.
 */
import { NOTHING } from "../ir/build.js";
import { ruleNamed, withRules, type Entry, type Grammar, type Rule } from "../ir/grammar.js";
import { isProducer } from "../ir/kinds.js";
import type { Code, CoreNode, NodeOf, Variable } from "../ir/nodes.js";
import { mapChildren } from "../ir/traverse.js";
import { readsOf } from "../ir/variables.js";

/** What is read of a value: nothing, one field, or all of it. */
type Need = false | string | true;

function joinNeeds(a: Need, b: Need): Need {
  return a === false ? b : b === false || a === b ? a : true;
}

export interface Steering {
  grammar: Grammar<"core">;
  /** The code that is left. */
  codes: ReadonlySet<Code>;
}

export function keepSteering(grammar: Grammar<"core">): Steering {
  return new SteeringFinder(grammar).run();
}

class SteeringFinder {
  readonly #grammar: Grammar<"core">;
  readonly #codes = new Set<Code>();
  /** What each variant reads of each variable, and what is read of each left-recursive cycle, whose rules share seeds. */
  readonly #reads = new Map<string, Map<Variable, Need>>();
  readonly #cycles = new Map<number, Need>();
  #pending = new Map<string, [rule: Rule<"core">, need: Need]>();
  #hasGrown = true;

  constructor(grammar: Grammar<"core">) {
    this.#grammar = grammar;
  }

  /** What is needed only grows, so this comes to an end. */
  run(): Steering {
    for (;;) {
      this.#hasGrown = false;
      this.#pending = new Map();
      const entries = this.#grammar.entries.map(({ name, whole, skip }): Entry => ({
        name,
        whole: this.#variant(whole, false),
        ...(skip && { skip: this.#variant(skip, false) }),
      }));
      const rules: Rule<"core">[] = [];
      for (const [name, [rule, need]] of this.#pending) {
        const body = this.#strip(rule.body, need, this.#readsOf(name));
        rules.push({
          ...rule,
          name,
          body,
          valued: need !== false,
          params: rule.params.filter((each) => this.#readsOf(name).has(each)),
        });
      }
      if (!this.#hasGrown) return { grammar: withRules({ ...this.#grammar, entries }, rules), codes: this.#codes };
    }
  }

  #readsOf(variant: string): Map<Variable, Need> {
    if (!this.#reads.has(variant)) this.#reads.set(variant, new Map());
    return this.#reads.get(variant)!;
  }

  #raise<Key>(needs: Map<Key, Need>, key: Key, need: Need): Need {
    const known = needs.get(key) ?? false;
    const joined = joinNeeds(known, need);
    if (joined === known) return known;
    needs.set(key, joined);
    this.#hasGrown = true;
    return joined;
  }

  #variant(name: string, asked: Need): string {
    const rule = ruleNamed(this.#grammar, name);
    const need = rule.growth ? this.#raise(this.#cycles, rule.growth.cycle, asked) : asked;
    const variant = `${name}[${need === false ? "steering" : need === true ? "for its value" : `for .${need}`}]`;
    if (!this.#pending.has(variant)) this.#pending.set(variant, [rule, need]);
    return variant;
  }

  #steers({ code, args }: NodeOf<"action", "core">, reads: Map<Variable, Need>): boolean {
    const { moves, effects, builtins, mayMutate, hiddenWrite } = code.facts;
    if (moves || (mayMutate && !effects && args.some((arg) => reads.has(arg)))) return true;
    if (!effects && !builtins.has("setState") && hiddenWrite === null) return false;
    return [...this.#codes].some(
      ({ facts }) =>
        (effects && (facts.effects || args.some((arg) => reads.has(arg)))) ||
        (builtins.has("setState") && facts.builtins.has("state")) ||
        (hiddenWrite !== null && facts.names.has(hiddenWrite)),
    );
  }

  #strip(node: CoreNode, need: Need, reads: Map<Variable, Need>): CoreNode {
    const strip = (child: CoreNode, childNeed: Need): CoreNode => this.#strip(child, childNeed, reads);
    if (node.kind === "call") {
      const rule = this.#variant(node.rule, need);
      const { params } = ruleNamed(this.#grammar, node.rule);
      const args = node.args.filter((arg, i) => {
        const passed = this.#readsOf(rule).get(params[i]!) ?? false;
        this.#raise(reads, arg, passed);
        return passed !== false;
      });
      return { ...node, rule, args };
    }
    if (isProducer(node) && need === false && !(node.kind === "action" && this.#steers(node, reads))) return NOTHING;
    if (node.kind === "bind" && !reads.has(node.variable)) return strip(node.body, need);
    if (node.kind === "text" && need === false) return strip(node.body, false);

    const kept = node.kind === "build" && typeof need === "string" ? withOnlyField(node, need) : node;
    const code = "code" in kept ? kept.code : undefined;
    if (code && !this.#codes.has(code)) {
      this.#codes.add(code);
      this.#hasGrown = true;
    }
    for (const variable of readsOf(kept)) {
      const label = code?.params[(kept as NodeOf<"action">).args.indexOf(variable)]?.name;
      this.#raise(reads, variable, kept.kind === "get" ? need : ((label && code?.facts.onlyFields.get(label)) ?? true));
    }
    if (kept.kind === "note" && kept.note.type === "after")
      return {
        ...kept,
        note: { type: "after", skip: this.#variant(kept.note.skip, false) },
        body: strip(kept.body, need),
      };
    const own = kept.kind === "bind" ? kept.variable : kept.kind === "fold" ? kept.left : undefined;
    const passed = joinNeeds(holdsValues(kept) ? need !== false : need, (own && reads.get(own)) ?? false);
    return mapChildren(kept, (child, used) => strip(child, used && passed));
  }
}

/** Whether the values of its children become parts of its own. */
function holdsValues(node: CoreNode): boolean {
  return node.kind === "sequence"
    ? typeof node.keep !== "number"
    : ["repeat", "greedy", "anyOrder"].includes(node.kind);
}

function withOnlyField(node: NodeOf<"build", "core">, field: string): CoreNode {
  const { shape, fields, args } = node;
  if (fields.includes(null) || field === shape.start || field === shape.end) return node;
  const at = fields.indexOf(field);
  const only = at < 0 ? { fields: [], args: [] } : { fields: [field], args: [args[at]!] };
  return { ...node, ...only, shape: { ...shape, start: null, end: null }, from: null };
}
