import { caselessSets } from "../ir/case-folding.js";
import { firstUnits } from "../ir/char-set.js";
import type { Grammar } from "../ir/grammar.js";
import { rareUnits } from "../ir/input.js";
import { isProducer } from "../ir/kinds.js";
import type { Count, Node, Stage } from "../ir/nodes.js";
import { CODE_UNITS, END_OF_INPUT, fromMembers, single, union, UNITS_OR_END, type Ranges } from "../ir/ranges.js";
import { childrenOf } from "../ir/traverse.js";
import { unreachable } from "../ir/unreachable.js";
import { CallGraph } from "./calls.js";
import { regexStart } from "./regex.js";
import { OBSERVABLE, ownTraits, Act } from "./traits.js";

/** Every flag errs towards true, and `first` towards too many. */
export interface Facts {
  /** It may succeed without consuming. */
  nullable: boolean;
  /** It may fail in the ordinary way. */
  fallible: boolean;
  /** On any other next code unit it consumes nothing, and `passes` and `eager` say what else it may do. */
  first: Ranges;
  /** It may succeed although the next unit is not in `first`. */
  passes: boolean;
  /** It may do something observable, or fail hard, although the next unit is not in `first`. */
  eager: boolean;
  traits: number;
}

const FAILS: Facts = { nullable: false, fallible: true, first: [], passes: false, eager: false, traits: 0 };
const EMPTY: Facts = { ...FAILS, nullable: true, fallible: false, passes: true };
const ANYTHING: Facts = { ...EMPTY, fallible: true, first: CODE_UNITS };
const MOST_WIDE_BOUNDARIES = 24;

function taking(count: Count): Facts {
  return typeof count === "number" && count > 0 ? { ...FAILS, first: CODE_UNITS } : ANYTHING;
}

export function followedBy(a: Facts, b: Facts): Facts {
  return {
    nullable: a.nullable && b.nullable,
    fallible: a.fallible || b.fallible,
    first: a.passes ? union(a.first, b.first) : a.first,
    passes: a.passes && b.passes,
    eager: a.eager || (a.passes && b.eager),
    traits: a.traits | b.traits,
  };
}

function orElse(a: Facts, b: Facts): Facts {
  return {
    nullable: a.nullable || b.nullable,
    fallible: a.fallible && b.fallible,
    first: union(a.first, b.first),
    passes: a.passes || b.passes,
    eager: a.eager || b.eager,
    traits: a.traits | b.traits,
  };
}

function optional(facts: Facts): Facts {
  return orElse(facts, EMPTY);
}

function softened(facts: Facts): Facts {
  const fallible = facts.fallible || (facts.traits & Act.hard) !== 0;
  return { ...facts, fallible, traits: facts.traits & ~Act.hard };
}

function sameFacts(a: Facts, b: Facts): boolean {
  const keys = ["nullable", "fallible", "passes", "eager", "traits"] as const;
  return keys.every((key) => a[key] === b[key]) && String(a.first) === String(b.first);
}

/** Whether an attempt can be left out when the next code unit is not in its `first`. */
export function isDecidedByFirst({ passes, eager }: Facts): boolean {
  return !passes && !eager;
}

const analyses = new WeakMap<Grammar, Analysis>();

/** A grammar that a pass leaves as it is, is not analysed again. */
export function analyse<S extends Stage>(grammar: Grammar<S>): Analysis<S> {
  if (!analyses.has(grammar)) analyses.set(grammar, new Analysis(grammar));
  return analyses.get(grammar) as Analysis<S>;
}

/** Facts about any expression whose calls go to the rules of one grammar. */
export class Analysis<S extends Stage = Stage> {
  readonly grammar: Grammar<S>;
  #calls: CallGraph<S> | undefined;
  #isSolved = false;
  readonly #rules = new Map<string, Facts>();
  /** Missing while what is found is provisional. */
  #nodes: Map<Node, Facts> | undefined = new Map();

  constructor(grammar: Grammar<S>) {
    this.grammar = grammar;
  }

  get calls(): CallGraph<S> {
    return (this.#calls ??= new CallGraph(this.grammar));
  }

  of(node: Node): Facts {
    let facts = this.#nodes?.get(node);
    if (!facts) {
      facts = this.#derive(node);
      const own = ownTraits(node);
      if (own) facts = { ...facts, traits: facts.traits | own, eager: facts.eager || (own & OBSERVABLE) !== 0 };
      this.#nodes?.set(node, facts);
    }
    return facts;
  }

  ofRule(name: string): Facts {
    if (!this.#isSolved) this.#solve();
    return this.#rules.get(name) ?? FAILS;
  }

  /** Whether the node has any of the traits. */
  has(node: Node, traits: number): boolean {
    return (this.of(node).traits & traits) !== 0;
  }

  ofSequence(items: readonly Node[]): Facts {
    return items.reduce((facts, item) => followedBy(facts, this.of(item)), EMPTY);
  }

  #solve(): void {
    this.#isSolved = true;
    for (const { members, isCycle } of this.calls.components) {
      if (isCycle) this.#solveCycle(members);
      else this.#update(members[0]!);
    }
  }

  /** From "always fails" to a fixed point. */
  #solveCycle(members: string[]): void {
    const settled = this.#nodes;
    this.#nodes = undefined;
    const callers = new Map(members.map((name): [string, string[]] => [name, []]));
    for (const name of members) for (const callee of this.calls.callees(name)) callers.get(callee)?.push(name);
    for (const stale = new Set(members); stale.size > 0;) {
      for (const name of members)
        if (stale.delete(name) && this.#update(name)) for (const caller of callers.get(name)!) stale.add(caller);
    }
    this.#nodes = settled;
  }

  #update(name: string): boolean {
    const rule = this.grammar.rules.get(name);
    if (!rule) return false;
    const before = this.ofRule(name);
    const body = this.of(rule.body);
    const heavy = this.calls.memoCandidates.has(name) ? Act.heavy : 0;
    // Joined with what was known, so that the iteration only ever moves one way. A seed starts as a failure.
    const joined = orElse(before, { ...body, traits: body.traits | heavy });
    const after = { ...joined, fallible: joined.fallible || rule.growth !== undefined };
    this.#rules.set(name, after);
    return !sameFacts(before, after);
  }

  #startingWith(first: Ranges): Facts {
    // Large Unicode sets would make every union slow, and dispatch gains nothing from them.
    const isLarge = (first.at(-MOST_WIDE_BOUNDARIES - 1) ?? 0) > 0x80;
    return { ...FAILS, first: isLarge ? union(first, rareUnits(this.grammar.input)) : first };
  }

  #derive(node: Node): Facts {
    if (node.kind === "call") return this.ofRule(node.rule);
    if (isProducer(node)) return EMPTY;
    const children = childrenOf(node).map((child) => this.of(child));
    const [first = EMPTY, second = EMPTY] = children;
    const traits = children.reduce((all, child) => all | child.traits, 0);
    switch (node.kind) {
      case "literal":
        return this.#startingWith(single(node.text.charCodeAt(0)));
      case "caseless":
        return this.#startingWith(firstUnits(caselessSets(node.text.slice(0, 2), node.dialect)[0]!));
      case "class":
        return this.#startingWith(firstUnits(node.set));
      case "words":
        return this.#startingWith(fromMembers(node.texts.map((text) => text.charCodeAt(0))));
      case "regex": {
        const start = regexStart(node.source, node.flags);
        return { ...this.#startingWith(start.first), nullable: start.nullable, passes: start.nullable };
      }
      case "end":
        return { ...FAILS, nullable: true, first: single(END_OF_INPUT) };
      case "fail":
        return node.message === null ? FAILS : { ...FAILS, fallible: false, eager: true, traits: Act.hard };
      case "take":
        return taking(node.count);
      case "within": {
        // The body may see the end where there is none, so its first set says nothing.
        const part = taking(node.count);
        return { ...part, nullable: part.nullable && first.nullable, eager: part.nullable, traits };
      }
      case "same":
      case "aligned":
        return ANYTHING;
      case "until":
      case "jump":
        return { ...ANYTHING, fallible: false };
      case "predicate":
        return { ...EMPTY, fallible: true };
      case "sequence":
        return children.reduce(followedBy, EMPTY);
      case "choice":
      case "longest":
        return children.reduce(orElse, FAILS);
      case "dispatch":
        return {
          ...children.reduce(orElse, FAILS),
          fallible: true,
          first: node.sets.reduce(union),
          passes: false,
          eager: false,
        };
      case "repeat": {
        const once = followedBy(first, node.max === 1 ? EMPTY : optional(followedBy(second, first)));
        if (node.min === 0) return optional(once);
        if (typeof node.min !== "number") return { ...optional(once), fallible: true };
        const twice = followedBy(followedBy(first, second), once);
        return node.min === 1 ? once : twice;
      }
      case "fold":
        return followedBy(first, optional(second));
      case "skipThen":
        return { ...followedBy(first, second), nullable: second.nullable };
      case "skipping":
        return { ...second, traits };
      case "operator":
      case "margin":
        return { ...first, fallible: true };
      case "lookahead": {
        const body = softened(first);
        const base = { ...body, nullable: true, fallible: true };
        if (node.behind) return { ...base, first: [], passes: true, eager: (traits & OBSERVABLE) !== 0 };
        if (!node.negative) return base;
        return {
          ...base,
          passes: true,
          first: traits & (OBSERVABLE | Act.heavy) || this.grammar.readsAll ? body.first : [],
          eager: body.eager && (traits & OBSERVABLE) !== 0,
        };
      }
      case "precheck":
        return { ...optional(first), fallible: true };
      case "try":
        return softened(first);
      case "commit":
        return first.fallible ? { ...first, fallible: false, eager: true, traits: traits | Act.hard } : first;
      case "recover": {
        const recovering = { ...first, first: UNITS_OR_END, traits: (traits & ~Act.hard) | (first.traits & Act.hard) };
        return node.sync
          ? recovering
          : { ...recovering, nullable: true, passes: true, fallible: first.fallible && !node.isToken };
      }
      case "greedy":
        return { ...ANYTHING, eager: true, traits: softened(first).traits | second.traits };
      case "anyOrder": {
        const any = children.reduce(orElse, FAILS);
        const needed = node.counts.some(({ min }) => min > 0);
        return needed ? { ...any, fallible: true } : optional(any);
      }
      case "nest":
        return { ...ANYTHING, eager: true, traits };
      case "bind":
      case "note":
      case "annotate":
      case "token":
      case "level":
      case "depth":
      case "enablePrecheck":
      case "text":
      case "joinable":
        return first;
      default:
        return unreachable(node);
    }
  }
}
