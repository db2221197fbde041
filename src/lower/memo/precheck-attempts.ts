/**
 * %attempt<e>  =>  %ifAlarmed<!(e[scout] %fail / "")> %alarm<e>
 * A scanner tries its `stop` or `ignore` at each character. One that reads far and then fails, as an unclosed string
 * does, would make that quadratic. So a scout goes first: a copy that only moves, and whose loops remember where they
 * end. If the scout fails in the ordinary way, so would `e`, with nothing to show for it, and `e` is not tried.
 * Most inputs need no scout, so none is sent until `e` has failed once.
 */
import { calleesOf } from "../../analysis/calls.js";
import { analyse, type Analysis } from "../../analysis/facts.js";
import { isHopeless } from "../../analysis/failing.js";
import { OBSERVABLE, ownTraits, Trait } from "../../analysis/traits.js";
import { call, choice, isProducer, NEVER, not, NOTHING, sequence } from "../../ir/build.js";
import { compilerRule, mapRules, ruleNamed, withRules, type Grammar, type Rule } from "../../ir/grammar.js";
import type { Node, NodeOf } from "../../ir/nodes.js";
import { mapChildren } from "../../ir/traverse.js";

/** Ends a scout with the verdict that the attempt must be made. */
const UNDECIDED: Node = { kind: "fail", message: "" };

export function scoutAttempts(grammar: Grammar): Grammar {
  const analysis = analyse(grammar);
  const scouts = new Scouts(analysis);
  let sites = 0;
  const guarded = (written: Node, rule: Rule): Node => {
    const node = softenedInLookahead(written, analysis);
    const inner = mapChildren(node, (child) => guarded(child, rule));
    if (!isAttempt(inner) || !analysis.has(node, Trait.loops | Trait.heavy)) return inner;
    const scoutFails = choice([sequence([scouts.of(node, rule), UNDECIDED]), NOTHING]);
    const site = sites++;
    const guard: Node = { kind: "ifAlarmed", body: not(scoutFails), site };
    return { ...inner, body: sequence([guard, { kind: "alarm", body: inner.body, site }]) };
  };
  const scouted = mapRules(grammar, (rule) => {
    const body = guarded(rule.body, rule);
    return body === rule.body ? rule : { ...rule, body };
  });
  return scouted === grammar ? grammar : withRules(scouted, [...scouted.rules.values(), ...scouts.rules()]);
}

function isAttempt(node: Node): node is NodeOf<"note"> {
  return node.kind === "note" && node.note.type === "attempt";
}

/** !%attempt<e>  =>  !%attempt<%try<e>>, since the scan goes on after such a hard failure too. */
function softenedInLookahead(node: Node, analysis: Analysis): Node {
  if (node.kind !== "lookahead" || !isAttempt(node.body) || !analysis.has(node.body, Trait.hard)) return node;
  return { ...node, body: { ...node.body, body: { kind: "try", body: node.body.body } } };
}

class Scouts {
  readonly #analysis: Analysis;
  readonly #wanted = new Set<string>();
  readonly #rounds: Rule[] = [];
  #trails = 0;

  constructor(analysis: Analysis) {
    this.#analysis = analysis;
  }

  /** All that the scouts so far call. */
  rules(): Rule[] {
    const copies: Rule[] = [];
    for (const name of this.#wanted) {
      const rule = ruleNamed(this.#analysis.grammar, name);
      const copy = compilerRule(scoutName(name), this.of(rule.body, rule), rule.place);
      copies.push(rule.levels === undefined ? copy : { ...copy, levels: rule.levels });
    }
    return [...copies, ...this.#rounds];
  }

  of(node: Node, rule: Rule): Node {
    if (this.#isBeyondScouts(node)) return UNDECIDED;
    if (isHopeless(node, this.#analysis.grammar)) return NEVER;
    if (node.kind === "bind" || node.kind === "note" || node.kind === "text") return this.of(node.body, rule);
    // Its hard failures then count as undecided.
    if (node.kind === "try" && this.#mayGiveUp(node)) return this.of(node.body, rule);
    if (node.kind !== "sequence" && isProducer(node)) return NOTHING;
    if (node.kind === "call") {
      this.#wanted.add(node.rule);
      return { ...node, rule: scoutName(node.rule), args: [] };
    }
    const copy = mapChildren(node, (child) => this.of(child, rule));
    if (copy.kind === "padded") return { ...copy, record: false };
    if (copy.kind === "nest") return { ...copy, trail: this.#trails++ };
    const isLoop = node.kind === "repeat" && node.max === null;
    // Only the skip rule has rounds that may match nothing.
    const advances = isLoop && (node.delimiter !== null || !this.#analysis.of(node.body).nullable);
    return advances && copy.kind === "repeat" ? this.#withTrail(copy, rule) : copy;
  }

  /** Whether it may do more than move, or go another way at another time. */
  #isBeyondScouts(node: Node): boolean {
    if (ownTraits(node) & OBSERVABLE) return true;
    if (node.kind === "call") return ruleNamed(this.#analysis.grammar, node.rule).growth !== undefined;
    // These would take `UNDECIDED` for an ordinary failure.
    return (node.kind === "lookahead" || node.kind === "greedy") && this.#mayGiveUp(node);
  }

  /** Whether its scout may hold an `UNDECIDED`. */
  #mayGiveUp(node: Node): boolean {
    const { grammar, calls } = this.#analysis;
    if (this.#analysis.has(node, OBSERVABLE)) return true;
    const reached = this.#analysis.has(node, Trait.heavy) ? calls.reachableFrom(calleesOf(node)) : [];
    return [...reached].some((name) => ruleNamed(grammar, name).growth !== undefined);
  }

  /** e|2.., d|  =>  e|2, d| (d e)*, where the open loop is a `nest` that nothing opens or closes. */
  #withTrail(node: NodeOf<"repeat">, rule: Rule): Node {
    const loop = (any: Node): Node => {
      return { kind: "nest", ignore: NEVER, close: NEVER, open: NEVER, any, trail: this.#trails++ };
    };
    if (node.min === 0 && !node.delimiter) return loop(node.body);
    const body = this.#shared(node.body, rule);
    const delimiter = node.delimiter && this.#shared(node.delimiter, rule);
    const count = node.min || 1;
    const first: Node = count === 1 ? body : { ...node, body, delimiter, max: count };
    const rounds = sequence([first, loop(delimiter ? sequence([delimiter, body]) : body)]);
    return node.min === 0 ? choice([rounds, NOTHING]) : rounds;
  }

  /** Something small that matches as the node does, to be written twice. */
  #shared(node: Node, { name, place }: Rule): Node {
    if (node.kind === "call" || node.kind === "class" || node.kind === "literal") return node;
    const round = compilerRule(`${name}[scout round ${this.#rounds.length}]`, node, place);
    this.#rounds.push(round);
    return call(round.name);
  }
}

function scoutName(rule: string): string {
  return `${rule}[scout]`;
}
