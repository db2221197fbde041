import { decidedByUnit, firstUnits } from "../../ir/char-set.js";
import type { NodeOf, OptimizedNode } from "../../ir/nodes.js";
import {
  CODE_UNITS,
  difference,
  END_OF_INPUT,
  intersection,
  membersOf,
  single,
  sizeOf,
  UNITS_OR_END,
  type Ranges,
} from "../../ir/ranges.js";
import type { Selector } from "../input/conditions.js";
import { UNDEFINED, type Emitter, type Exits, type Target, type Value } from "./emitter.js";
import type { Block, Statement } from "./statements.js";

const MOST_CASE_LABELS = 12;
const FEWEST_CASES = 3;

function guardOf(node: OptimizedNode): [guard: Ranges | undefined, body: OptimizedNode] {
  return node.kind === "dispatch" && node.items.length === 1 ? [node.sets[0], node.items[0]!] : [undefined, node];
}

/** Each alternative but the last is a block that is left on failure. */
export function matchChoice(out: Emitter, node: NodeOf<"choice", "optimized">, target: Target, exits: Exits): void {
  // A stream would wait for that unit, which an earlier alternative may not need.
  if (node.items.slice(0, out.output.streams ? 1 : undefined).some(({ kind }) => kind === "dispatch")) out.look();
  const checkpoint = out.checkpoint(node);
  const done = out.jump("chosen");
  const last = node.items.at(-1)!;
  const matchLast = (): void => out.matchInto(last, target, exits);
  const body = out.nested(() => {
    for (const [index, item] of node.items.slice(0, -1).entries()) {
      const [guard, alternative] = guardOf(item);
      const failed = out.retreat("tried");
      const block: Block = { exit: failed, body: [] };
      if (guard) block.head = `if (${out.test(guard, true)})`;
      const mayFallThrough = index === node.items.length - 2 && !target.then;
      block.body = out.nested(() => {
        if (guard) out.assume(guard);
        out.matchInto(
          alternative,
          { put: target.put, then: mayFallThrough ? undefined : (target.then ?? done) },
          { ...exits, fail: failed },
        );
      });
      out.emit(block);
      out.next = checkpoint.next;
      if (mayFallThrough && guard && !failed.used) {
        block.next = { head: "else", body: out.nested(matchLast) };
        return;
      }
      const needsUndoing = failed.used && (failed.moved || out.undoable(item).length > 0);
      if (mayFallThrough && (needsUndoing || target.put || last.kind !== "constant")) block.body.push(done.take());
      if (needsUndoing) out.restore(checkpoint, failed.moved);
    }
    matchLast();
  });
  out.emit({ exit: done, body });
}

interface Case {
  item: OptimizedNode;
  set: Ranges;
}

/** The selector that decides the most cases by few values, and those cases. None, if they are too few. */
function bestSwitch(out: Emitter, cases: Case[]): { selector: Selector; switched: Map<Case, Ranges> } {
  const switches = out.output.reading.selectors.map((selector) => {
    const small = cases.flatMap((each): [Case, Ranges][] => {
      const values = cases.length >= FEWEST_CASES && selector.valuesOf(each.set, out.possible);
      return values && values.length > 0 && sizeOf(values) <= MOST_CASE_LABELS ? [[each, values]] : [];
    });
    return { selector, switched: new Map(small.length >= FEWEST_CASES ? small : []) };
  });
  return switches.reduce((best, other) => (other.switched.size > best.switched.size ? other : best));
}

/** Cases of few characters go into a `switch`, and the others into tests after it. */
export function matchDispatch(out: Emitter, node: NodeOf<"dispatch", "optimized">, target: Target, exits: Exits): void {
  if (node.items.length > 1) out.look();
  const { next, possible } = out;
  const cases = node.items.map((item, index): Case => ({ item, set: intersection(node.sets[index]!, possible) }));
  const { selector, switched } = bestSwitch(out, cases);
  const tested = cases.filter((each) => !switched.has(each));

  const matchCase = ({ item, set }: Case): Statement[] =>
    out.nested(() => {
      out.next = next;
      out.assume(set);
      out.matchInto(item, target, exits);
    });
  const matchTested = ([first, ...rest]: Case[]): void => {
    out.next = next;
    if (!first) return out.emit(exits.fail.take());
    if (rest.length === 0) {
      out.require(first.set, exits);
      return out.matchInto(first.item, target, exits);
    }
    const head = `if (${out.test(first.set, true)})`;
    if (!target.then)
      return out.emit({
        head,
        body: matchCase(first),
        next: { head: "else", body: out.nested(() => matchTested(rest)) },
      });
    out.emit({ head, body: matchCase(first) });
    matchTested(rest);
  };
  if (switched.size === 0) return matchTested(tested);

  const clauses = Array.from(switched, ([each, values]): Block => {
    const head = membersOf(values)
      .map((value) => `case ${selector.label(value)}:`)
      .join(" ");
    return { head, body: [...matchCase(each), ...(target.then ? [] : ["break;"])] };
  });
  out.emit({
    head: `switch (${selector.of(next.name!.use())})`,
    body: [...clauses, { head: "default:", body: out.nested(() => matchTested(tested)) }],
  });
}

/** The units at which the node matches, if one look at the next unit says so. */
function decidingUnits(node: OptimizedNode): Ranges | undefined {
  if (node.kind === "end") return single(END_OF_INPUT);
  if (node.kind === "literal" && node.text.length === 1) return [node.text.charCodeAt(0), node.text.charCodeAt(0) + 1];
  return node.kind === "class" && decidedByUnit(node.set) ? intersection(firstUnits(node.set), CODE_UNITS) : undefined;
}

export function matchLookahead(out: Emitter, node: NodeOf<"lookahead", "optimized">, exits: Exits): Value {
  const units = node.behind ? undefined : decidingUnits(node.body);
  if (units) {
    out.require(node.negative ? difference(UNITS_OR_END, units) : units, exits);
    return UNDEFINED;
  }
  if (node.body.kind === "call" && !node.behind && out.undoable(node).length === 0) {
    out.failIf(`${out.invocation(node.body)} ${node.negative ? ">=" : "<"} 0`, exits.fail);
    return UNDEFINED;
  }
  const checkpoint = out.checkpoint(node);
  const absent = out.retreat("absent");
  const fail = node.negative ? absent : exits.fail;
  const body = out.nested(() => {
    if (node.behind) out.moveOrFail(out.output.reading.previous, { fail, hard: fail });
    out.matchInto(node.body, { then: node.negative ? exits.fail : undefined }, { fail, hard: fail });
  });
  out.emit({ exit: absent, body });
  out.restore(checkpoint, !node.negative || absent.moved);
  return UNDEFINED;
}

export function matchLongest(out: Emitter, node: NodeOf<"longest", "optimized">, wanted: boolean, exits: Exits): Value {
  const checkpoint = out.checkpoint(node);
  const best = out.checkpoint(node, "let");
  const end = out.declare("longest", " = -1", "let");
  const result = wanted && out.declare("value", out.typed("unknown"), "let");
  for (const item of node.items) {
    const failed = out.retreat("tried");
    const body = out.nested(() => {
      const value = out.match(item, wanted, { ...exits, fail: failed });
      const kept = [`${end} = pos;`, ...best.saved.map(([register, copy]) => `${copy.use()} = ${register};`)];
      if (result) kept.push(`${result} = ${out.hold(value).code};`);
      out.emit({ head: `if (pos > ${end})`, body: kept });
    });
    out.emit({ exit: failed, body });
    out.restore(checkpoint);
  }
  out.restore(best, false);
  out.moveOrFail(end, exits);
  return result ? { code: result, stable: true } : UNDEFINED;
}
