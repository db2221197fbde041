/**
 * Finds the rules that backtracking may parse twice at one position.
 *
 * At each point where the parser can give input back, the abandoned attempt is run side by side with what comes
 * instead, symbolically, until the two must want different characters. If both reach the same heavy rule, that rule is
 * retried. If the search loses track, every memo candidate that the attempt reaches counts as retried: it errs towards too many.
 */
import { calleesOf } from "./calls.js";
import type { Analysis } from "./facts.js";
import { reachable } from "./graph.js";
import { leadingCalls } from "./leading.js";
import { Act, ownTraits } from "./traits.js";
import { NOTHING, sequence } from "../ir/build.js";
import { sameNode } from "../ir/equality.js";
import { ruleNamed, type Rule } from "../ir/grammar.js";
import { isOneOf, isProducer, isTerminal, isWrapper } from "../ir/kinds.js";
import type { Code, Node, NodeOf } from "../ir/nodes.js";
import { overlaps } from "../ir/ranges.js";
import { childrenOf, descendants } from "../ir/traverse.js";
import { unreachable } from "../ir/unreachable.js";
import { Paths, type Path } from "./paths.js";

const STEPS_FOR_EACH_SITE = 600;
/** Once all its candidates count as retried, a search can only find better rules to memoize, and those lie near its start. */
const STEPS_ONCE_SETTLED = 40;
/** A thorough search goes on this far. More would slow the build of a large grammar noticeably. */
const STEPS_FOR_CERTAINTY = 100;
/** In calls. More than any chain of rules that does not multiply them. */
const COSTLY_EMPTY_MATCH = 100_000;

export interface Retry {
  /** The rule in which the parser backtracks, and the attempt that it abandons. */
  within: Rule;
  attempt: Node;
  /** Both sides were seen to match the very same things before they reach the rule. */
  certain: boolean;
  /** The attempt is given back even if it matches. */
  isGivenBack: boolean;
  /** What the attempt does after the rule, if that is known. */
  rest?: Path | null;
  /** Code on the way that gives one side a state which the other cannot have. */
  newState?: Code | undefined;
}

/** The most telling retry of a rule, with all those that are certain. */
export interface Retries extends Retry {
  allCertain: Retry[];
}

interface Pair {
  attempt: Path | null;
  instead: Path | null;
  /** The rule after whose end `instead` goes on in its callers. */
  owner: string;
  certain: boolean;
  newState?: Code | undefined;
  /** A hard failure is caught, or the attempt is given back even if it matches. */
  alwaysReturns: boolean;
}

interface Search {
  /** The trait of the rules to look for. */
  sought?: number;
  /** In attempts with one of these traits, it goes on for longer to find the certain retries. */
  thoroughIn?: number;
}

export function findRetries(
  analysis: Analysis,
  { sought = Act.heavy, thoroughIn = 0 }: Search = {},
): Map<string, Retries> {
  return new RetryFinder(analysis, sought, thoroughIn).run();
}

class RetryFinder {
  readonly #analysis: Analysis;
  readonly #sought: number;
  readonly #thoroughIn: number;
  readonly #paths: Paths;
  readonly #found = new Map<string, Retries>();
  readonly #sites: { rule: Rule; node: Node; pair: Pair }[] = [];
  /** For each rule, what follows each call to it. */
  readonly #follows = new Map<string, { path: Path | null; owner: string }[]>();
  readonly #leadingClosures = new Map<string, Set<string>>();

  constructor(analysis: Analysis, sought: number, thoroughIn: number) {
    this.#sought = sought;
    this.#thoroughIn = thoroughIn;
    this.#analysis = analysis;
    this.#paths = new Paths(analysis);
  }

  run(): Map<string, Retries> {
    for (const rule of this.#analysis.grammar.rules.values()) {
      this.#visit(rule.body, null, rule);
      // Each round of growth parses the body again.
      if (rule.growth) this.#note(this.#soughtCalls(rule.body), uncertain(rule, rule.body));
    }
    for (const { rule, node, pair } of this.#sites) this.#explore(pair, rule, node);
    this.#noteEmptyMatches();
    return this.#found;
  }

  /** `A = B B` parses B twice at one position if B matches nothing, and a chain of such rules doubles that each time. */
  #noteEmptyMatches(): void {
    const costs = new Map<string, number>();
    for (const rule of this.#analysis.calls.bottomUp()) {
      if (!this.#analysis.ofRule(rule.name).nullable) continue;
      const cost = leadingCalls(rule.body, this.#analysis).reduce((sum, name) => sum + (costs.get(name) ?? 0), 1);
      costs.set(rule.name, cost);
      if (cost > COSTLY_EMPTY_MATCH) this.#note([rule.name], uncertain(rule, rule.body));
    }
  }

  /** Collects the sites below a node, and what follows its calls. */
  #visit(node: Node, after: Path | null, rule: Rule): void {
    const paths = this.#paths;
    const site = (attempt: Node, instead: Path | null, alwaysReturns = false): void => {
      if (!this.#analysis.has(attempt, this.#sought)) return;
      const pair = { attempt: paths.of(attempt, null), instead, owner: rule.name, certain: true, alwaysReturns };
      this.#sites.push({ rule, node: attempt, pair });
    };
    if (isTerminal(node) || isProducer(node)) return;
    if (isWrapper(node)) return this.#visit(node.body, after, rule);
    switch (node.kind) {
      case "call": {
        // What follows an operand is its own loop, and `maxLevel` keeps that from trying the same operators again.
        if (node.level !== null) return;
        if (!this.#follows.has(node.rule)) this.#follows.set(node.rule, []);
        this.#follows.get(node.rule)!.push({ path: after, owner: rule.name });
        return;
      }
      case "sequence":
      case "skipThen":
        childrenOf(node).reduceRight((rest, item) => (this.#visit(item, rest, rule), paths.of(item, rest)), after);
        return;
      case "choice":
      case "longest":
        node.items.forEach((item, index) => {
          this.#visit(item, after, rule);
          if (index === node.items.length - 1 || !this.#analysis.has(item, this.#sought)) return;
          site(item, paths.of({ kind: "choice", items: node.items.slice(index + 1) }, after), node.kind === "longest");
        });
        return;
      case "repeat": {
        const again = paths.of(paths.laterRounds(node), after);
        this.#visit(node.body, again, rule);
        if (node.delimiter) this.#visit(node.delimiter, paths.of(node.body, again), rule);
        if (node.min === node.max) return;
        if (node.min === 0 || !node.delimiter) site(node.body, after);
        if (node.delimiter) site(sequence([node.delimiter, node.body]), after);
        return;
      }
      case "fold":
        for (const part of [node.seed, node.step]) this.#visit(part, paths.of(paths.laterRounds(node), after), rule);
        return site(node.step, after);
      case "lookahead":
        this.#visit(node.body, null, rule);
        return site(node.body, after, true);
      case "greedy":
      case "anyOrder":
      case "nest":
        for (const child of childrenOf(node)) this.#visit(child, paths.of(node, after), rule);
        return this.#note(this.#candidatesBelow([node]), uncertain(rule, node));
      case "recover":
        for (const child of childrenOf(node)) this.#visit(child, after, rule);
        return this.#noteRecovery(node, rule);
      case "dispatch":
      case "text":
      case "joinable":
      case "skipping":
      case "precheck":
        for (const child of childrenOf(node)) this.#visit(child, after, rule);
        return;
      default:
        return unreachable(node);
    }
  }

  /**
   * The parse goes on from where the error is reported, which may lie before much that the attempt has parsed. It surely
   * does if a display name moves the error to its start.
   */
  #noteRecovery(node: NodeOf<"recover">, within: Rule): void {
    const { calls, grammar } = this.#analysis;
    const isNested = (name: string): boolean => calls.onOneCycle(name, within.name);
    const cycle = [...calls.reachableFrom(calleesOf(node.body))].filter(isNested);
    const certain = cycle
      .flatMap((name) => descendants(ruleNamed(grammar, name).body))
      .some((inner) => inner.kind === "note" && inner.note.type === "name" && calleesOf(inner).some(isNested));
    this.#note(this.#candidatesBelow([node.body]).filter(isNested), { ...uncertain(within, node), certain });
  }

  #explore(first: Pair, within: Rule, site: Node): void {
    const seen = new Map<string, number>();
    const queue = [first];
    const retry = { within, attempt: site, isGivenBack: first.alwaysReturns };
    const isSettled = (): boolean => this.#candidatesBelow([site]).every((name) => this.#found.has(name));
    const isThorough = this.#analysis.has(site, this.#thoroughIn);
    let wantsAll = true;
    for (const pair of queue) {
      const key = `${pair.attempt?.id} ${pair.instead?.id ?? pair.owner}`;
      const weight = pair.certain && isThorough ? (pair.newState ? 2 : 1) : 0;
      if ((seen.get(key) ?? -1) >= weight || !(wantsAll || weight > 0)) continue;
      if (!pair.attempt || !this.#mayRepeatWork(pair.attempt, pair)) continue;
      const steps = seen.set(key, weight).size;
      if (steps === STEPS_ONCE_SETTLED && isSettled()) wantsAll = false;
      if (!wantsAll && steps > STEPS_FOR_CERTAINTY) return;
      if (steps > STEPS_FOR_EACH_SITE) return this.#note(this.#candidatesBelow([site]), uncertain(within, site));
      const retried = (names: string[], certain: boolean): void =>
        this.#note(names, { ...retry, certain, newState: pair.newState, rest: pair.attempt!.tail });
      for (const next of this.#step(pair.attempt, pair, retried)) queue.push(next);
    }
  }

  #mayRepeatWork(attempt: Path, { instead, alwaysReturns }: Pair): boolean {
    if (!(attempt.facts.traits & this.#sought) || !(attempt.facts.fallible || alwaysReturns)) return false;
    return (
      !instead || instead.facts.passes || attempt.facts.passes || overlaps(attempt.facts.first, instead.facts.first)
    );
  }

  #step(attempt: Path, pair: Pair, retried: (names: string[], certain: boolean) => void): Pair[] {
    const { instead } = pair;
    const paths = this.#paths;
    if (!instead)
      return (this.#follows.get(pair.owner) ?? []).map(({ path, owner }) => ({ ...pair, instead: path, owner }));
    const [ours, theirs] = [attempt.head, instead.head];
    if (sameNode(ours, theirs) && !this.#partsStates(ours)) {
      retried(this.#soughtCalls(ours), pair.certain);
      return [{ ...pair, attempt: attempt.tail, instead: instead.tail }];
    }
    if (
      ours.kind === "call" &&
      theirs.kind === "call" &&
      ours.rule === theirs.rule &&
      this.#analysis.has(ours, this.#sought)
    ) {
      retried([ours.rule, ...this.#candidatesBelow(paths.nodesOf(attempt))], false);
      return [];
    }
    const [ourWays, theirWays] = [paths.unfold(attempt), paths.unfold(instead)];
    const through = (head: Node, way: number, other: Path): Pair => ({
      ...pair,
      certain: pair.certain && this.#canTake(head, way, other),
      newState: pair.newState ?? ("code" in head && ownTraits(head) & Act.renewsState ? head.code : undefined),
    });
    if (ourWays && !(theirWays && this.#comesSecond(ours, theirs))) {
      const alwaysReturns = pair.alwaysReturns || ours.kind === "try" || ours.kind === "lookahead";
      return ourWays.map((way, index) => ({ ...through(ours, index, instead), attempt: way, alwaysReturns }));
    }
    if (theirWays) return theirWays.map((way, index) => ({ ...through(theirs, index, attempt), instead: way }));
    if (isOneCharacter(ours) && isOneCharacter(theirs)) {
      const rest = ({ head, tail }: Path): Path | null =>
        paths.of(
          isOneOf(head, "literal", "caseless") && head.text.length > 1 ? paths.restOfLiteral(head) : NOTHING,
          tail,
        );
      return [{ ...pair, attempt: rest(attempt), instead: rest(instead) }];
    }
    retried(this.#candidatesBelow(paths.nodesOf(attempt)), false);
    return [];
  }

  /** Whether the node leaves each side a state of its own. A sought rule does not, as its result is reused. */
  #partsStates(node: Node): boolean {
    return this.#analysis.has(node, Act.renewsState) && !this.#analysis.has(node, this.#sought);
  }

  /** Whether the parser can take that way through the head, on input that the other side takes too. */
  #canTake(head: Node, way: number, other: Path): boolean {
    if (head.kind !== "lookahead") return !isOneOf(head, "predicate", "operator", "aligned", "margin");
    if (head.behind) return false;
    return way === 0 || (head.negative && this.#paths.avoids(other, head.body));
  }

  /** Unfolds the larger head first, so that the two meet at a rule that both start with. */
  #comesSecond(ours: Node, theirs: Node): boolean {
    // A lookahead is judged by what the other side matches, so it waits for that to show.
    if (this.#isGuard(ours) || this.#isGuard(theirs)) return !this.#isGuard(theirs);
    // An alternative may start with the same predicate, and then both sides get the same answer.
    if (ours.kind === "predicate") return theirs.kind === "choice";
    if (ours.kind !== "call") return false;
    if (theirs.kind !== "call") return true;
    if (!this.#leadingClosures.has(theirs.rule)) {
      const { grammar } = this.#analysis;
      this.#leadingClosures.set(
        theirs.rule,
        reachable([theirs.rule], (name) => leadingCalls(ruleNamed(grammar, name).body, this.#analysis)),
      );
    }
    return this.#leadingClosures.get(theirs.rule)!.has(ours.rule);
  }

  #isGuard(node: Node): boolean {
    return node.kind === "lookahead" && node.negative && !this.#analysis.has(node, this.#sought);
  }

  #soughtCalls(node: Node): string[] {
    return calleesOf(node).filter((name) => this.#analysis.ofRule(name).traits & this.#sought);
  }

  #candidatesBelow(nodes: Node[]): string[] {
    return this.#analysis.calls.candidatesFrom(nodes.flatMap(calleesOf));
  }

  #note(names: string[], retry: Retry): void {
    const { calls } = this.#analysis;
    const weight = (name: string, { certain, within }: Retry): number =>
      Number(certain) + Number(certain && calls.onOneCycle(name, within.name));
    for (const name of names) {
      const known = this.#found.get(name);
      const allCertain = known?.allCertain ?? [];
      if (retry.certain) allCertain.push(retry);
      if (!known || weight(name, retry) > weight(name, known)) this.#found.set(name, { ...retry, allCertain });
    }
  }
}

function uncertain(within: Rule, attempt: Node): Retry {
  return { within, attempt, certain: false, isGivenBack: false };
}

function isOneCharacter(node: Node): boolean {
  return isOneOf(node, "literal", "caseless", "class", "end");
}
