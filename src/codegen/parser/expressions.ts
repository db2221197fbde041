import { Act } from "../../analysis/traits.js";
import { onlyMakesValue } from "../../analysis/used-values.js";
import { keptIndices } from "../../ir/build.js";
import type { Decoding } from "../../ir/input.js";
import type { NodeOf, OptimizedNode } from "../../ir/nodes.js";
import { END_OF_INPUT, single } from "../../ir/ranges.js";
import { unreachable } from "../../ir/unreachable.js";
import { primitive, quote } from "../text.js";
import { matchChoice, matchDispatch, matchLongest, matchLookahead } from "./choices.js";
import { bindValue, buildNode, matchAction, matchPredicate, readVariable, spanStart } from "./code.js";
import { Emitter, FUNCTION_EXITS, RETURN, UNDEFINED, type Exits, type Target, type Value } from "./emitter.js";
import { matchTake, matchWithin } from "./lengths.js";
import { matchAnyOrder, matchFold, matchGreedy, matchOperator, matchRepeat } from "./loops.js";
import { matchNest } from "./nest.js";
import { matchEnablePrecheck, matchPrecheck } from "./prechecks.js";
import { matchRecover } from "./recovery.js";
import { matchRun, runOf } from "./runs.js";
import { matchAnnotate, matchDepth, matchMargin, matchSkipThen } from "./scopes.js";
import { matchClass, matchLiteral, matchRegex, matchSame, matchWords } from "./terminals.js";

/** Sends each kind of node to the function that writes it. */
export class ExpressionEmitter extends Emitter {
  /** Some kinds give shorter code if they know the target. The others go through `match`. */
  override matchInto(node: OptimizedNode, target: Target, exits: Exits): void {
    const wanted = target.put !== undefined;
    if (node.kind === "choice") return matchChoice(this, node, target, exits);
    if (node.kind === "dispatch") return matchDispatch(this, node, target, exits);
    if (node.kind === "recover") return matchRecover(this, node, target, exits);
    if (node.kind === "annotate") return matchAnnotate(this, node, target, exits);
    if (node.kind === "commit") return this.matchInto(node.body, target, { ...exits, fail: exits.hard });
    if (node.kind === "try") return this.matchInto(node.body, target, { ...exits, hard: exits.fail });
    if (node.kind === "fail" && target.then) return void this.match(node, false, exits);
    if (node.kind === "sequence" && node.items.length > 0 && (!wanted || node.keep === node.items.length - 1)) {
      for (const item of node.items.slice(0, -1)) this.match(item, false, exits);
      return this.matchInto(node.items.at(-1)!, target, exits);
    }
    const isTail = target.then === RETURN && returnsAsCallee(exits) && (!wanted || target.put === this.toSlot);
    if (node.kind === "call" && isTail) return this.emit(`return ${this.invocation(node)};`);
    this.finish(this.match(node, wanted, exits), target);
  }

  override match(node: OptimizedNode, wanted: boolean, exits: Exits): Value {
    switch (node.kind) {
      case "literal":
        return matchLiteral(this, node, exits);
      case "class":
        return matchClass(this, node, wanted, exits);
      case "regex":
        return this.#text(wanted, () => matchRegex(this, node, exits));
      case "words":
        return this.#text(wanted, () => matchWords(this, node, exits));
      case "until":
        return this.#text(wanted, () => this.move(`pos = seekText($run, ${quote(node.text)}, pos);`));
      case "text": {
        const run = runOf(node.body);
        if (run) return matchRun(this, run, wanted, exits, node.as);
        return this.#text(wanted, () => this.match(node.body, false, exits), node.as);
      }
      case "take":
        matchTake(this, node, exits);
        return UNDEFINED;
      case "within":
        return matchWithin(this, node, wanted, exits);
      case "same":
        return matchSame(this, node, exits);
      case "end":
        this.require(single(END_OF_INPUT), exits);
        return UNDEFINED;
      case "fail":
        this.emit((node.message === null ? exits.fail : exits.hard).take());
        return UNDEFINED;
      case "aligned":
        this.moveOrFail("matchIndentation($run, $indent, pos)", exits);
        return UNDEFINED;
      case "jump":
        this.move(`pos = Math.max(0, Math.min(${this.output.builtin("peg$currPos")}, ${this.output.reading.end}));`);
        this.emit('$run.log.push({ kind: "jump", to: pos });');
        return UNDEFINED;
      case "constant":
        return { code: primitive(node.value), stable: true, ...(typeof node.value === "string" && { isText: true }) };
      case "position":
        return { code: "pos", type: "number", isTyped: true };
      case "get":
        return wanted ? readVariable(this, node.variable) : UNDEFINED;
      case "slice":
        return wanted ? this.textFrom(() => spanStart(this, node.from), node.as) : UNDEFINED;
      case "build":
        return wanted ? buildNode(this, node) : UNDEFINED;
      case "action":
        return wanted || !onlyMakesValue(node) ? matchAction(this, node, wanted) : UNDEFINED;
      case "joinable": {
        const value = this.match(node.body, wanted, exits);
        return wanted ? { code: `joinable(${value.code})` } : UNDEFINED;
      }
      case "predicate":
        return matchPredicate(this, node, exits);
      case "bind":
        if (!this.live.has(node.variable)) return this.match(node.body, wanted, exits);
        return bindValue(this, node.variable, this.match(node.body, true, exits));
      case "sequence":
        return this.#sequence(node, wanted, exits);
      case "call":
        return this.#call(node, exits);
      case "repeat":
        return matchRepeat(this, node, wanted, exits);
      case "lookahead":
        return matchLookahead(this, node, exits);
      case "fold":
        return matchFold(this, node, wanted, exits);
      case "operator":
        return matchOperator(this, node, wanted, exits);
      case "skipThen":
        return matchSkipThen(this, node, wanted, exits);
      case "depth":
        return matchDepth(this, node, wanted, exits);
      case "margin":
        return matchMargin(this, node, wanted, exits);
      case "enablePrecheck":
        return matchEnablePrecheck(this, node, wanted, exits);
      case "precheck":
        return matchPrecheck(this, node, exits);
      case "longest":
        return matchLongest(this, node, wanted, exits);
      case "greedy":
        return matchGreedy(this, node, wanted, exits);
      case "anyOrder":
        return matchAnyOrder(this, node, wanted, exits);
      case "nest":
        return matchNest(this, node, exits);
      case "commit":
        return this.match(node.body, wanted, { ...exits, fail: exits.hard });
      case "try":
        return this.match(node.body, wanted, { ...exits, hard: exits.fail });
      case "choice":
      case "dispatch":
      case "recover":
      case "annotate":
        return this.throughVariable(wanted, (target) => this.matchInto(node, target, exits));
      default:
        return unreachable(node);
    }
  }

  #text(wanted: boolean, match: () => void, as?: Decoding): Value {
    const start = this.mark();
    match();
    return wanted ? this.textFrom(() => start.use(), as) : UNDEFINED;
  }

  #sequence(node: NodeOf<"sequence", "optimized">, wanted: boolean, exits: Exits): Value {
    const kept = new Set(wanted ? keptIndices(node) : []);
    const values = node.items.map((item, index) => {
      const value = this.match(item, kept.has(index), exits);
      return kept.has(index) && index < node.items.length - 1 ? this.hold(value) : value;
    });
    if (!wanted) return UNDEFINED;
    return typeof node.keep === "number"
      ? values[node.keep]!
      : { code: `[${node.keep.map((index) => values[index]!.code).join(", ")}]` };
  }

  #call(node: NodeOf<"call", "optimized">, exits: Exits): Value {
    const { fallible, traits } = this.analysis.of(node);
    this.move(`pos = ${this.invocation(node)};`);
    if (traits & Act.hard && returnsAsCallee(exits)) this.failIf("pos < 0", RETURN);
    else if (traits & Act.hard && exits.hard === exits.fail) this.failIf("pos < 0", exits.fail);
    else {
      if (traits & Act.hard) this.failIf("pos === -2", exits.hard);
      if (fallible) this.failIf("pos < 0", exits.fail);
    }
    return { code: "$value" };
  }
}

function returnsAsCallee({ fail, hard }: Exits): boolean {
  return fail === FUNCTION_EXITS.fail && hard === FUNCTION_EXITS.hard;
}
