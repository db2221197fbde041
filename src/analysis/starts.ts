/** The text that an expression may start with, and that may follow a rule. Both err towards too much. */
import { ruleNamed, type Grammar } from "../ir/grammar.js";
import { isOneOf, isProducer, isWrapper } from "../ir/kinds.js";
import type { SurfaceNode } from "../ir/nodes.js";
import { CODE_UNITS, covers, difference, intersection, overlaps, single, type Ranges } from "../ir/ranges.js";
import { childrenOf } from "../ir/traverse.js";
import { unreachable } from "../ir/unreachable.js";
import type { Analysis } from "./facts.js";

/** A text, or any of some code units. */
export type Start = string | Ranges;

interface Starts {
  starts: ReadonlySet<Start>;
  /** It may match nothing but ignored characters. */
  passes: boolean;
}

const EMPTY: Starts = { starts: new Set(), passes: true };
const STOPS: Starts = { starts: new Set(), passes: false };

export class StartFinder {
  readonly #analysis: Analysis<"surface">;
  readonly #ignored: Ranges;
  readonly #rules = new Map<string, Starts>();

  /** A start is what comes after the `ignored` characters. */
  constructor(analysis: Analysis<"surface">, ignored: Ranges = []) {
    this.#analysis = analysis;
    this.#ignored = ignored;
  }

  /** A line that a block around the expression aligns has no starts, unless the block `opens` within the expression. */
  of(node: SurfaceNode, opens = true): Starts {
    if (isProducer(node)) return EMPTY;
    if (isWrapper(node)) return this.of(node.body, opens || node.kind === "margin");
    const inner = (): Starts[] => childrenOf(node).map((child) => this.of(child, opens));
    switch (node.kind) {
      case "literal": {
        const at = node.text.split("").findIndex((unit) => !covers(this.#ignored, single(unit.charCodeAt(0))));
        return at < 0 ? EMPTY : { starts: new Set([node.text.slice(at)]), passes: false };
      }
      case "class":
      case "caseless":
      case "regex":
      case "take":
      case "same":
      case "jump":
      case "nest":
        return this.#byFirstSet(node);
      case "call":
        return this.#ofRule(node, opens);
      case "sequence":
        return this.ofSequence(node.items, opens);
      case "fold":
        return this.ofSequence(
          [node.seed, { kind: "repeat", body: node.step, min: 0, max: null, delimiter: null }],
          opens,
        );
      case "repeat": {
        const once = this.of(node.body, opens);
        return joined(
          once.passes && node.delimiter ? [once, this.of(node.delimiter, opens)] : [once],
          once.passes || typeof node.min !== "number" || node.min === 0,
        );
      }
      case "choice":
      case "longest":
        return joined(inner());
      case "greedy":
      case "anyOrder":
        return joined(inner(), true);
      // Only what it matches without an error counts.
      case "recover":
      case "skipping":
      case "text":
        return this.of(node.body, opens);
      case "aligned":
        return opens ? EMPTY : STOPS;
      case "predicate":
      case "lookahead":
        return EMPTY;
      case "end":
      case "fail":
        return STOPS;
      default:
        return unreachable(node);
    }
  }

  ofSequence(items: readonly SurfaceNode[], opens: boolean): Starts {
    const parts: Starts[] = [];
    for (const item of items) if (parts.at(-1)?.passes !== false) parts.push(this.of(item, opens));
    return joined(parts, parts.at(-1)?.passes ?? true);
  }

  #byFirstSet(node: SurfaceNode): Starts {
    const { first, nullable } = this.#analysis.of(node);
    const startsIgnored = overlaps(first, this.#ignored);
    const units = difference(
      startsIgnored && node.kind !== "class" ? CODE_UNITS : intersection(first, CODE_UNITS),
      this.#ignored,
    );
    return { starts: new Set(units.length > 0 ? [units] : []), passes: nullable || startsIgnored };
  }

  #ofRule(call: SurfaceNode & { kind: "call" }, opens: boolean): Starts {
    const key = `${opens} ${call.rule}`;
    if (!this.#rules.has(key)) {
      // For a call back into the rule.
      this.#rules.set(key, this.#byFirstSet(call));
      this.#rules.set(key, this.of(ruleNamed(this.#analysis.grammar, call.rule).body, opens));
    }
    return this.#rules.get(key)!;
  }
}

function joined(parts: Starts[], passes = parts.some((part) => part.passes)): Starts {
  return {
    starts: parts.length === 1 ? parts[0]!.starts : new Set(parts.flatMap(({ starts }) => [...starts])),
    passes,
  };
}

/** What may come next after a match of the rule, apart from the further lines of the blocks that are open. */
export function followersOf(name: string, grammar: Grammar<"surface">, finder: StartFinder): Set<Start> {
  const found = new Set<Start>();
  const endsWithIt = new Set([name]);
  const add = (nodes: SurfaceNode[]): boolean => {
    const { starts, passes } = finder.ofSequence(nodes, false);
    for (const start of starts) found.add(start);
    return passes;
  };
  const mayEndWithIt = (node: SurfaceNode): boolean => {
    if (node.kind === "call") return endsWithIt.has(node.rule);
    if (node.kind === "sequence")
      return node.items.reduce((isOpen, item) => [isOpen && add([item]), mayEndWithIt(item)].includes(true), false);
    const children = childrenOf(node);
    const ends = children.map(mayEndWithIt);
    if (!ends.includes(true)) return false;
    if (node.kind === "repeat" && node.delimiter) {
      add([node.delimiter, node.body]);
      if (ends[1]) add([node.body]);
    } else if (node.kind === "fold") add([node.step]);
    else if (isOneOf(node, "repeat", "greedy", "anyOrder", "nest")) for (const child of children) add([child]);
    return true;
  };
  for (let known = 0; known < endsWithIt.size;) {
    known = endsWithIt.size;
    for (const rule of grammar.rules.values()) if (mayEndWithIt(rule.body)) endsWithIt.add(rule.name);
  }
  return found;
}
