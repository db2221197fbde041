import { followedBy, type Analysis, type Facts } from "./facts.js";
import { Act } from "./traits.js";
import { literal, NEVER, onlyProduces, repeat, sequence } from "../ir/build.js";
import { ruleNamed } from "../ir/grammar.js";
import { isOneOf, isProducer, isTerminal, isWrapper } from "../ir/kinds.js";
import type { Node, NodeOf } from "../ir/nodes.js";
import { covers, single } from "../ir/ranges.js";
import { childrenOf } from "../ir/traverse.js";
import { unreachable } from "../ir/unreachable.js";

const MOST_WAYS = 200;

/** What is left to match: a list of expressions. Equal lists are one object. */
export interface Path {
  id: number;
  head: Node;
  tail: Path | null;
  facts: Facts;
}

/** Runs a grammar symbolically, as if every choice could take any alternative. */
export class Paths {
  readonly #analysis: Analysis;
  readonly #known = new Map<Node, Map<Path | null, Path>>();
  /** Nodes that stand for the rest of another, made once so that loops lead back to the same path. */
  readonly #rests = new Map<Node, Node>();
  #count = 0;

  constructor(analysis: Analysis) {
    this.#analysis = analysis;
  }

  /** Sequences, labels and notes are looked through, so that a head is something that matches, or may defeat a memo. */
  of(node: Node, tail: Path | null): Path | null {
    if (onlyProduces(node) && !this.#analysis.has(node, Act.renewsState | Act.mutates)) return tail;
    if (node.kind === "sequence" || node.kind === "skipThen")
      return childrenOf(node).reduceRight((rest, item) => this.of(item, rest), tail);
    if (isOneOf(node, "bind", "note", "annotate", "text", "depth")) return this.of(node.body, tail);
    const withHead = this.#known.get(node) ?? new Map<Path | null, Path>();
    this.#known.set(node, withHead);
    if (!withHead.has(tail)) {
      const own = this.#analysis.of(node);
      withHead.set(tail, { id: this.#count++, head: node, tail, facts: tail ? followedBy(own, tail.facts) : own });
    }
    return withHead.get(tail)!;
  }

  nodesOf(path: Path | null): Node[] {
    const nodes: Node[] = [];
    for (let rest = path; rest; rest = rest.tail) nodes.push(rest.head);
    return nodes;
  }

  laterRounds(node: NodeOf<"repeat" | "fold">): Node {
    if (node.kind === "repeat" && node.min === 0 && !node.delimiter) return node;
    const round = node.kind === "fold" ? node.step : node.delimiter ? sequence([node.delimiter, node.body]) : node.body;
    return this.#rest(node, () => repeat(round, 0));
  }

  restOfLiteral(node: NodeOf<"literal" | "caseless">): Node {
    return this.#rest(node, () => (node.text.length > 1 ? { ...node, text: node.text.slice(1) } : literal("")));
  }

  /** The ways to go on with the head taken apart; `undefined` if it has no parts. */
  unfold({ head, tail }: Path): (Path | null)[] | undefined {
    if (isWrapper(head)) return [this.of(head.body, tail)];
    if (isProducer(head)) return [tail];
    if (isTerminal(head)) return head.kind === "predicate" ? [tail] : head.kind === "fail" ? [] : undefined;
    switch (head.kind) {
      case "call":
        return [this.of(ruleNamed(this.#analysis.grammar, head.rule).body, tail)];
      case "choice":
      case "longest":
      case "dispatch":
        return head.items.map((item) => this.of(item, tail));
      case "repeat":
      case "fold": {
        const once = this.of(head.kind === "fold" ? head.seed : head.body, this.of(this.laterRounds(head), tail));
        return head.kind === "fold" || (typeof head.min === "number" && head.min > 0) ? [once] : [once, tail];
      }
      case "lookahead":
        return [this.of(head.body, this.of(NEVER, null)), tail];
      case "recover":
        return [this.of(head.body, tail), ...(head.sync ? [] : [tail])];
      case "text":
      case "joinable":
      case "skipping":
      case "skipThen":
      case "precheck":
        return [this.of(head.body, tail)];
      case "sequence":
      case "greedy":
      case "anyOrder":
      case "nest":
        return undefined;
      default:
        return unreachable(head);
    }
  }

  /** Whether there is a way through the path that is no match of `other`, even in part. Errs towards false. */
  avoids(path: Path, other: Node): boolean {
    const { first, passes } = this.#analysis.of(other);
    if (passes) return false;
    if (!covers(first, path.facts.first)) return true;
    if (path.head.kind !== "literal") return false;
    const { text } = path.head;
    const pending: [Path | null, number][] = [[this.of(other, null), 0]];
    for (const [way, at] of pending) {
      if (!way || at === text.length || pending.length > MOST_WAYS) return false;
      const { head, tail, facts } = way;
      if (!facts.passes && !covers(facts.first, single(text.charCodeAt(at)))) continue;
      const ways = this.unfold(way);
      if (ways) for (const next of ways) pending.push([next, at]);
      else if (head.kind === "class") pending.push([tail, at + 1]);
      else if (isOneOf(head, "literal", "caseless")) pending.push([this.of(this.restOfLiteral(head), tail), at + 1]);
      else return false;
    }
    return true;
  }

  #rest(node: Node, make: () => Node): Node {
    if (!this.#rests.has(node)) this.#rests.set(node, make());
    return this.#rests.get(node)!;
  }
}
