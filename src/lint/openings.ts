/** What the first characters of the input decide about an expression, as far as its first token tells. */
import type { Analysis } from "../analysis/facts.js";
import { regexSufficient } from "../analysis/regex.js";
import { onlyProduces } from "../ir/build.js";
import { ruleNamed, type Rule } from "../ir/grammar.js";
import { isProducer } from "../ir/kinds.js";
import type { NodeOf, SurfaceNode } from "../ir/nodes.js";
import { ASCII, covers, intersection, membersOf, type Ranges } from "../ir/ranges.js";
import { unreachable } from "../ir/unreachable.js";

export interface Prefix {
  text: string;
  ignoreCase: boolean;
}

export interface Opening {
  /** On input that starts with one of these, it does not fail in the ordinary way. Errs towards too few. */
  sufficient: readonly Prefix[];
  /** On input that starts with none of these, it fails in the ordinary way. `null` if that is not known. */
  necessary: readonly Prefix[] | null;
}

const UNKNOWN: Opening = { sufficient: [], necessary: null };

/** Keeps the work linear when a long choice is used from many places. */
const MOST_PREFIXES = 128;

export class Openings {
  readonly #analysis: Analysis<"surface">;
  readonly #rules = new Map<string, Opening>();

  /** Callees come first. A call back into a cycle finds nothing yet, and so is unknown. */
  constructor(analysis: Analysis<"surface">) {
    this.#analysis = analysis;
    for (const rule of analysis.calls.bottomUp())
      if (!rule.growth) this.#rules.set(rule.name, this.of(rule.body, rule));
  }

  of(node: SurfaceNode, within: Rule<"surface">): Opening {
    if (isProducer(node)) return UNKNOWN;
    switch (node.kind) {
      case "literal":
      case "caseless": {
        const prefixes = [{ text: node.text, ignoreCase: node.kind === "caseless" }];
        return { sufficient: prefixes, necessary: prefixes };
      }
      case "class": {
        const { ranges, pattern } = node.set;
        const prefixes = prefixesOf(intersection(ranges, ASCII));
        return { sufficient: prefixes, necessary: !pattern && covers(ASCII, ranges) ? prefixes : null };
      }
      case "regex":
        return { sufficient: prefixesOf(regexSufficient(node.source, node.flags)), necessary: null };
      case "call":
        return this.#ofCall(node, within);
      case "sequence":
        return this.#ofSequence(node, within);
      case "choice":
        return either(node.items.map((item) => this.of(item, within)));
      case "repeat": {
        if (typeof node.min !== "number" || node.min === 0) return UNKNOWN;
        const once = this.of(node.body, within);
        return node.min === 1 && typeof (node.max ?? 1) === "number" ? once : { ...once, sufficient: [] };
      }
      case "fold":
        return this.of(node.seed, within);
      case "token":
        return node.skipsFirst ? this.of(node.body, within) : UNKNOWN;
      case "bind":
      case "text":
      case "note":
        return this.of(node.body, within);
      case "end":
      case "take":
      case "same":
      case "fail":
      case "predicate":
      case "jump":
      case "aligned":
      case "commit":
      case "try":
      case "operator":
      case "margin":
      case "within":
      case "level":
      case "longest":
      case "anyOrder":
      case "greedy":
      case "nest":
      case "lookahead":
      case "recover":
      case "skipping":
        return UNKNOWN;
      default:
        return unreachable(node);
    }
  }

  #ofCall(node: NodeOf<"call", "surface">, within: Rule<"surface">): Opening {
    const { grammar } = this.#analysis;
    const { home } = ruleNamed(grammar, node.rule);
    const skipsOtherText = home !== within.home && grammar.skipRules.has(home);
    return skipsOtherText ? UNKNOWN : (this.#rules.get(node.rule) ?? UNKNOWN);
  }

  #ofSequence({ items }: NodeOf<"sequence", "surface">, within: Rule<"surface">): Opening {
    const [first, ...rest] = items.filter((item) => !onlyProduces(item));
    if (!first) return UNKNOWN;
    const opening = this.of(first, within);
    return rest.some((item) => this.#analysis.of(item).fallible) ? { ...opening, sufficient: [] } : opening;
  }
}

function prefixesOf(units: Ranges): Prefix[] {
  return membersOf(units).map((code) => ({ text: String.fromCharCode(code), ignoreCase: false }));
}

function either(openings: Opening[]): Opening {
  const sufficient: Prefix[] = [];
  let necessary: Prefix[] | null = [];
  for (const opening of openings) {
    if (sufficient.length < MOST_PREFIXES) sufficient.push(...opening.sufficient);
    if (opening.necessary && necessary && necessary.length < MOST_PREFIXES) necessary.push(...opening.necessary);
    else necessary = null;
  }
  return { sufficient: sufficient.slice(0, MOST_PREFIXES), necessary };
}
