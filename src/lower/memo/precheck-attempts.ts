/**
 * %attempt<e>  =>  %precheck<!(e[recognizer] %fail / "")> %enablePrecheck<e>
 * A scanner tries its `stop` or `ignore` at each character. One that reads far and then fails, as an unclosed string
 * does, would make that quadratic. So a recognizer runs first: a copy of `e` without code, whose loops are memoized.
 * If that fails in the ordinary way, so would `e`, and `e` is not tried. The pre-check is off until `e` has failed once.
 */
import { calleesOf } from "../../analysis/calls.js";
import { analyse, type Analysis } from "../../analysis/facts.js";
import { failsUnobserved } from "../../analysis/failing.js";
import { OBSERVABLE, ownTraits, Act } from "../../analysis/traits.js";
import { call, choice, NEVER, not, NOTHING, onlyProduces, sequence } from "../../ir/build.js";
import { compilerRule, hasParts, mapRules, ruleNamed, withRules, type Grammar, type Rule } from "../../ir/grammar.js";
import { isOneOf } from "../../ir/kinds.js";
import type { CoreNode, NodeOf } from "../../ir/nodes.js";
import { mapChildren } from "../../ir/traverse.js";

/** Ends a recognizer that cannot tell, so that the attempt is made. */
const UNDECIDED: CoreNode = { kind: "fail", message: "" };

export function precheckAttempts(grammar: Grammar<"core">): Grammar<"core"> {
  // The memo of a loop holds for one end of the input only.
  if (hasParts(grammar)) return grammar;
  const analysis = analyse(grammar);
  const recognizers = new Recognizers(analysis);
  let sites = 0;
  const guarded = (written: CoreNode, rule: Rule<"core">): CoreNode => {
    const node = softenedInLookahead(written, analysis);
    const inner = mapChildren(node, (child) => guarded(child, rule));
    if (!isAttempt(inner) || !analysis.has(node, Act.loops | Act.heavy)) return inner;
    const isRecognized = choice([sequence([recognizers.of(node, rule), UNDECIDED]), NOTHING]);
    const site = sites++;
    const guard: CoreNode = { kind: "precheck", body: not(isRecognized), site };
    return { ...inner, body: sequence([guard, { kind: "enablePrecheck", body: inner.body, site }]) };
  };
  const checked = mapRules(grammar, (rule) => {
    const body = guarded(rule.body, rule);
    return body === rule.body ? rule : { ...rule, body };
  });
  return checked === grammar ? grammar : withRules(checked, [...checked.rules.values(), ...recognizers.rules()]);
}

function isAttempt(node: CoreNode): node is NodeOf<"note", "core"> {
  return node.kind === "note" && node.note.type === "attempt";
}

/** !%attempt<e>  =>  !%attempt<%try<e>>, since the scan goes on after such a hard failure too. */
function softenedInLookahead(node: CoreNode, analysis: Analysis<"core">): CoreNode {
  if (node.kind !== "lookahead" || !isAttempt(node.body) || !analysis.has(node.body, Act.hard)) return node;
  return { ...node, body: { ...node.body, body: { kind: "try", body: node.body.body } } };
}

class Recognizers {
  readonly #analysis: Analysis<"core">;
  readonly #wanted = new Set<string>();
  readonly #rounds: Rule<"core">[] = [];
  #loopMemos = 0;

  constructor(analysis: Analysis<"core">) {
    this.#analysis = analysis;
  }

  /** All that the recognizers so far call. */
  rules(): Rule<"core">[] {
    const copies: Rule<"core">[] = [];
    for (const name of this.#wanted) {
      const rule = ruleNamed(this.#analysis.grammar, name);
      const copy = variantOf(rule, recognizerName(name), this.of(rule.body, rule));
      copies.push(rule.levels === undefined ? copy : { ...copy, levels: rule.levels });
    }
    return [...copies, ...this.#rounds];
  }

  of(node: CoreNode, rule: Rule<"core">): CoreNode {
    if (this.#needsFullParse(node)) return UNDECIDED;
    if (failsUnobserved(node, this.#analysis.grammar)) return NEVER;
    if (node.kind === "bind" || node.kind === "note" || node.kind === "text") return this.of(node.body, rule);
    // Its hard failures then count as undecided.
    if (node.kind === "try" && this.#mayGiveUp(node)) return this.of(node.body, rule);
    if (node.kind !== "sequence" && onlyProduces(node)) return NOTHING;
    if (node.kind === "call") {
      this.#wanted.add(node.rule);
      return { ...node, rule: recognizerName(node.rule), args: [] };
    }
    const copy = mapChildren(node, (child) => this.of(child, rule));
    if (copy.kind === "skipThen") return { ...copy, record: false };
    if (copy.kind === "nest") return { ...copy, memo: this.#loopMemos++ };
    const isLoop = node.kind === "repeat" && node.max === null;
    // Only the skip rule has rounds that may match nothing.
    const advances = isLoop && (node.delimiter !== null || !this.#analysis.of(node.body).nullable);
    return advances && copy.kind === "repeat" ? this.#memoizedLoop(copy, rule) : copy;
  }

  /** Whether it may do more than move the position, or may match differently at the same position. */
  #needsFullParse(node: CoreNode): boolean {
    if (ownTraits(node) & OBSERVABLE) return true;
    if (node.kind === "call") return ruleNamed(this.#analysis.grammar, node.rule).growth !== undefined;
    // These would take `UNDECIDED` for an ordinary failure.
    return (node.kind === "lookahead" || node.kind === "greedy") && this.#mayGiveUp(node);
  }

  /** Whether its recognizer may hold an `UNDECIDED`. */
  #mayGiveUp(node: CoreNode): boolean {
    const { grammar, calls } = this.#analysis;
    if (this.#analysis.has(node, OBSERVABLE)) return true;
    const reached = this.#analysis.has(node, Act.heavy) ? calls.reachableFrom(calleesOf(node)) : [];
    return [...reached].some((name) => ruleNamed(grammar, name).growth !== undefined);
  }

  /** e|2.., d|  =>  e|2, d| (d e)*, where the open loop is a `nest` that nothing opens or closes. */
  #memoizedLoop(node: NodeOf<"repeat", "core">, rule: Rule<"core">): CoreNode {
    const loop = (any: CoreNode): CoreNode => {
      return { kind: "nest", ignore: NEVER, close: NEVER, open: NEVER, any, memo: this.#loopMemos++ };
    };
    if (node.min === 0 && !node.delimiter) return loop(node.body);
    const body = this.#shared(node.body, rule);
    const delimiter = node.delimiter && this.#shared(node.delimiter, rule);
    const count = node.min || 1;
    const first: CoreNode = count === 1 ? body : { ...node, body, delimiter, max: count };
    const rounds = sequence([first, loop(delimiter ? sequence([delimiter, body]) : body)]);
    return node.min === 0 ? choice([rounds, NOTHING]) : rounds;
  }

  /** Something small that matches as the node does, to be written twice. */
  #shared(node: CoreNode, rule: Rule<"core">): CoreNode {
    if (isOneOf(node, "call", "class", "literal", "caseless")) return node;
    const round = variantOf(rule, `${rule.name}[recognizer round ${this.#rounds.length}]`, node);
    this.#rounds.push(round);
    return call(round.name);
  }
}

function variantOf({ baseName, place }: Rule, name: string, body: CoreNode): Rule<"core"> {
  return { ...compilerRule(baseName, "", body, place), name };
}

function recognizerName(rule: string): string {
  return `${rule}[recognizer]`;
}
