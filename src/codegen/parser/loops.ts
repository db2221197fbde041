import { hasComputedCount } from "../../analysis/traits.js";
import { asCharSet, isNever } from "../../ir/build.js";
import type { Node, NodeOf, Variable } from "../../ir/nodes.js";
import { difference, UNITS_OR_END, type Ranges } from "../../ir/ranges.js";
import { conditionFor } from "./conditions.js";
import { UNDEFINED, UNKNOWN, type Emitter, type Exits, type Target, type Value } from "./emitter.js";
import type { Lazy } from "./statements.js";

/** `for (;;) { round }`: when a round fails, the parser goes back to where that round started. */
function loop(out: Emitter, node: Node, head: string, exits: Exits, round: (exits: Exits, mark: Lazy) => void): void {
  out.noteMove();
  const checkpoint = out.checkpoint(node, "let");
  const done = out.retreat("loop");
  const body = out.nested(() => round({ ...exits, fail: done }, checkpoint.start));
  if (done.moved || checkpoint.start.used) body.push(`${checkpoint.start} = pos;`);
  body.push(...checkpoint.saved.map(([register, copy]) => `${copy} = ${register};`));
  out.emit({ head, exit: done, body });
  out.restore(checkpoint, done.moved);
}

function collecting(out: Emitter, wanted: boolean): [list: Value, target: Target] {
  if (!wanted) return [UNDEFINED, {}];
  const name = out.declare("items", ": unknown[] = []", "const", "unknown[]");
  return [{ code: name, stable: true }, { put: ({ code }) => out.emit(`${name}.push(${code});`) }];
}

function isText(type: string | undefined): boolean {
  return type === "string" || /^"[^"]*"$/.test(type ?? "");
}

function joining(out: Emitter): [text: Value, target: Target] {
  const name = out.declare("joined", ' = ""', "let", "string");
  const put = ({ code, type }: Value): void => out.emit(`${name} += ${isText(type) ? code : `joinedText(${code})`};`);
  return [{ code: name, stable: true, type: "string" }, { put }];
}

/** The unit at which it stops is kept for what follows. */
function scan(out: Emitter, set: Ranges): void {
  if (set.length === 0) return;
  const condition = conditionFor(set, UNITS_OR_END, out.output.tableFor);
  const next = out.peek();
  const unit = `${out.unit("let", () => `${out.next.name ?? next}`)}`;
  out.move(`for (; ${condition.write(() => unit, true)}; ${unit} = ${next}) pos++;`);
  out.next = { name: unit, possible: difference(UNITS_OR_END, set) };
}

function bounds(out: Emitter, node: NodeOf<"repeat">): [min: number | string, max: number | string | null] {
  const read = (bound: number | Variable): number | string => {
    if (typeof bound === "number") return bound;
    const value = out.nameOf(bound);
    return out.declare(
      "bound",
      ` = ${out.analysis.grammar.dialect === "peggy" ? `${value} | 0` : `countFrom(${value})`}`,
    );
  };
  const min = read(node.min);
  const max = node.max === node.min ? min : node.max === null ? null : read(node.max);
  if (hasComputedCount(node)) out.emit(`$run.log.push(${min}, ${max ?? "Infinity"});`);
  return [min, max];
}

export function matchRepeat(out: Emitter, node: NodeOf<"repeat">, wanted: boolean, exits: Exits): Value {
  const { body, delimiter } = node;
  const [min, max] = bounds(out, node);
  const set = asCharSet(body);
  if (set && !set.codePoints && !wanted && !delimiter && max === null && (min === 0 || min === 1)) {
    if (min === 1) out.match(body, false, exits);
    scan(out, set.ranges);
    return UNDEFINED;
  }
  const [list, target] = wanted && node.joined ? joining(out) : collecting(out, wanted);
  const count = (min !== 0 || max !== null || delimiter) && out.declare("count", " = 0", "let", "number");
  const head = count ? `for (; ${max === null ? "" : `${count} < ${max}`}; ${count}++)` : "for (;;)";
  loop(out, node, head, exits, (round, mark) => {
    if (delimiter) out.emit({ head: `if (${count} > 0)`, body: out.nested(() => out.match(delimiter, false, round)) });
    out.matchInto(body, target, round);
    // Only the skip rule gets here with a body that may match nothing.
    if (max === null && !delimiter && out.analysis.of(body).nullable) out.emit(`if (pos === ${mark}) break;`);
  });
  if (min !== 0) out.failIf(`${count} < ${min}`, exits.fail);
  return list;
}

export function matchFold(out: Emitter, node: NodeOf<"fold">, wanted: boolean, exits: Exits): Value {
  const outerCeiling = out.ceiling;
  out.ceiling = out.local("ceiling", ` = ${out.rule.levels ?? 0}`, "let");
  const result = out.throughVariable(
    wanted || out.live.has(node.left),
    (target) => {
      const { put } = target;
      out.matchInto(node.seed, target, exits);
      loop(out, node.step, "for (;;)", exits, (round, mark) => {
        if (!out.analysis.of(node.step).nullable) return out.matchInto(node.step, target, round);
        const value = out.match(node.step, put !== undefined, round);
        const held = put ? out.hold(value) : value;
        out.failIf(`pos === ${mark}`, round.fail);
        put?.(held);
      });
    },
    node.left,
  );
  out.ceiling = outerCeiling;
  return result;
}

export function matchOperator(out: Emitter, node: NodeOf<"operator">, wanted: boolean, exits: Exits): Value {
  const ceiling = out.ceiling!;
  if (node.level !== null) out.failIf(`${out.level} > ${node.level} || ${ceiling} < ${node.level}`, exits.fail);
  const value = out.match(node.body, wanted, exits);
  if (out.hasOperators) out.emit(`${ceiling} = ${node.ceiling};`);
  return value;
}

export function matchGreedy(out: Emitter, node: NodeOf<"greedy">, wanted: boolean, exits: Exits): Value {
  const [list, target] = collecting(out, wanted);
  const best = out.checkpoint(node, "let");
  const end = out.declare("longest", " = -1", "let");
  const count = wanted && out.declare("count", " = 0", "let", "number");
  loop(out, node, "for (;;)", exits, (round) => {
    const absent = out.retreat("absent");
    const here = out.checkpoint(node.end);
    const body = out.nested(() => {
      out.match({ kind: "lookahead", body: node.end, negative: false, behind: false }, false, {
        fail: absent,
        hard: absent,
      });
      out.emit(`${end} = pos;`);
      if (count) out.emit(`${count} = ${list.code}.length;`);
      for (const [register, copy] of best.saved) out.emit(`${copy} = ${register};`);
    });
    out.emit({ exit: absent, body });
    out.restore(here, absent.moved);
    out.matchInto(node.body, target, round);
  });
  if (count) out.emit(`${list.code}.length = ${count};`);
  out.restore(best, false);
  out.moveOrFail(end, exits);
  return list;
}

/** Tries each of the attempts in turn, and starts over after one that matches. */
function firstOf(out: Emitter, node: Node, attempts: ((exits: Exits) => void)[], exits: Exits): void {
  loop(out, node, "for (;;)", exits, (round) => {
    const matched = out.jump("matched");
    const checkpoint = out.checkpoint(node);
    const body = out.nested(() => {
      for (const attempt of attempts) {
        const failed = out.retreat("tried");
        out.emit({ exit: failed, body: [...out.nested(() => attempt({ ...round, fail: failed })), `${matched}`] });
        out.restore(checkpoint, failed.moved);
      }
      out.emit(`${round.fail}`);
    });
    out.emit({ exit: matched, body });
  });
}

export function matchAnyOrder(out: Emitter, node: NodeOf<"anyOrder">, wanted: boolean, exits: Exits): Value {
  const lists = node.items.map(() => out.declare("found", ": unknown[] = []"));
  const attempts = node.items.map((item, index) => (attempt: Exits): void => {
    const { max } = node.counts[index]!;
    if (max !== null) out.failIf(`${lists[index]}.length >= ${max}`, attempt.fail);
    const value = out.match(item, wanted, attempt);
    out.emit(`${lists[index]}.push(${wanted ? value.code : "null"});`);
  });
  firstOf(out, node, attempts, exits);
  node.counts.forEach(({ min }, index) => min > 0 && out.failIf(`${lists[index]}.length < ${min}`, exits.fail));
  const values = node.counts.map(({ list }, i) => (list ? lists[i] : `${lists[i]}.length > 0 ? ${lists[i]}[0] : null`));
  return { code: `[${values.join(", ")}]` };
}

/** The statements by which a `nest` keeps track of its depth. */
interface Nesting {
  isOutermost: string;
  descend: string;
  ascend(end: Lazy): string;
  afterRound(): void;
  finish(): void;
}

function countedNesting(out: Emitter): Nesting {
  const depth = out.declare("depth", " = 0", "let");
  const nothing = (): void => {};
  return {
    isOutermost: `${depth} === 0`,
    descend: `${depth}++;`,
    ascend: () => `${depth}--;`,
    afterRound: nothing,
    finish: nothing,
  };
}

function trailedNesting(out: Emitter, id: number): Nesting {
  const ends = out.output.register("$ends", String(id), "Map<number, number>", "new Map()");
  const trail = out.declare("trail", ` = startTrail(${ends}, pos)`, "let");
  return {
    isOutermost: `!${trail}.outer`,
    descend: `${trail} = descendTrail(${trail});`,
    ascend: (end) => `${trail} = ascendTrail(${trail}, ${end});`,
    afterRound: () => out.move(`pos = followTrail(${trail}, pos);`),
    finish: () => out.emit(`endTrail(${trail}, pos);`),
  };
}

export function matchNest(out: Emitter, node: NodeOf<"nest">, exits: Exits): Value {
  const nesting = node.trail === undefined ? countedNesting(out) : trailedNesting(out, node.trail);
  const step =
    (part: Node, then?: string) =>
    (attempt: Exits): void => {
      out.match(part, false, attempt);
      if (then) out.emit(then);
      nesting.afterRound();
    };
  if ([node.ignore, node.close, node.open].every(isNever)) {
    loop(out, node, "for (;;)", exits, step(node.any));
    nesting.finish();
    return UNDEFINED;
  }
  const outer = out.checkpoint(node, "let");
  const closed = out.jump("closed");
  const close = (attempt: Exits): void => {
    out.emit(`${outer.start} = pos;`);
    for (const [register, copy] of outer.saved) out.emit(`${copy} = ${register};`);
    out.match(node.close, false, attempt);
    out.emit(`if (${nesting.isOutermost}) ${closed}`);
    out.emit(nesting.ascend(outer.start));
    nesting.afterRound();
  };
  const ignore = isNever(node.ignore) ? [] : [step(node.ignore)];
  const attempts = [...ignore, close, step(node.open, nesting.descend), step(node.any)];
  out.emit({ exit: closed, body: out.nested(() => firstOf(out, node, attempts, exits)) });
  out.restore({ ...outer, next: UNKNOWN });
  nesting.finish();
  return UNDEFINED;
}
