import { hasComputedCount } from "../../analysis/traits.js";
import type { NodeOf, OptimizedNode, Variable } from "../../ir/nodes.js";
import { UNDEFINED, type Emitter, type Exits, type Target, type Value } from "./emitter.js";
import { doesNotFit, lengthFrom } from "./lengths.js";
import { matchRun, runOf } from "./runs.js";
import { Local } from "./statements.js";

/** `for (;;) { round }`: when a round fails, the parser goes back to where that round started. */
export function loop(
  out: Emitter,
  node: OptimizedNode,
  head: string,
  exits: Exits,
  round: (exits: Exits, mark: Local) => void,
): void {
  out.noteMove();
  const checkpoint = out.checkpoint(node, "let");
  const done = out.retreat("loop");
  const body = out.nested(() => round({ ...exits, fail: done }, checkpoint.start));
  if (done.moved || checkpoint.start.used) body.push(`${checkpoint.start.use()} = pos;`);
  body.push(...checkpoint.saved.map(([register, copy]) => `${copy.use()} = ${register};`));
  out.emit({ head, exit: done, body });
  out.restore(checkpoint, done.moved);
}

const SHORT_ARRAY = 64;

/**
 * An array whose size is known starts with that, since growing it costs a quarter of a parse of numbers. But counts that
 * nest could each claim all the bytes that are left. So the long arrays of one parse share `$room`.
 */
function presized(size: number | string): string {
  return `new Array(${size} <= ${SHORT_ARRAY} || ($room -= ${size}) >= 0 ? ${size} : 0)`;
}

function collecting(
  out: Emitter,
  wanted: boolean,
  sized?: { size: number | string; index: string },
): [list: Value, target: Target] {
  if (!wanted) return [UNDEFINED, {}];
  const empty = sized ? presized(sized.size) : "[]";
  const name = out.declare("items", `${out.typed("unknown[]")} = ${empty}`, "const", "unknown[]");
  const put = ({ code }: Value): void =>
    out.emit(sized ? `${name}[${sized.index}] = ${code};` : `${name}.push(${code});`);
  return [{ code: name, stable: true }, { put }];
}

/** Strings are joined at once. Any other item must wait until `join` is called, and so goes into an array. */
function joining(out: Emitter): [list: () => Value, target: Target] {
  const text = out.declare("joined", ' = ""', "let", "string");
  const waiting = out.local("waiting", `${out.typed("unknown[] | undefined")} = undefined`, "let");
  const put = (value: Value): void => {
    if (value.isText) return out.emit(`${text} += ${value.code};`);
    const item = out.declare("item", `${out.typed("unknown")} = ${value.code}`, "const", "unknown");
    out.emit(`if (typeof ${item} === "string") ${text} += ${item};`);
    out.emit(`else { ${waiting.name} = appendItems(${waiting.use()}, ${text}, ${item}); ${text} = ""; }`);
  };
  const list = (): Value => ({
    code: `${waiting.used ? `${waiting.name} ? appendItems(${waiting.name}, ${text}) : ` : ""}joinable(${text})`,
  });
  return [list, { put }];
}

function bounds(
  out: Emitter,
  node: NodeOf<"repeat", "optimized">,
): [min: number | string, max: number | string | null] {
  const read = (bound: number | Variable): number | string => {
    if (typeof bound === "number") return bound;
    const value = out.nameOf(bound);
    const count = out.analysis.grammar.dialect.int32Counts ? `${value} | 0` : `countFrom(${value})`;
    return out.declare("bound", ` = ${node.mustFit && bound === node.min ? lengthFrom(value) : count}`);
  };
  const min = read(node.min);
  const max = node.max === node.min ? min : node.max === null ? null : read(node.max);
  if (hasComputedCount(node)) out.emit(out.output.reading.logCount(min, max ?? "Infinity"));
  return [min, max];
}

export function matchRepeat(out: Emitter, node: NodeOf<"repeat", "optimized">, wanted: boolean, exits: Exits): Value {
  const run = wanted ? undefined : runOf(node);
  if (run) return matchRun(out, run, false, exits);
  const { body, delimiter } = node;
  const [min, max] = bounds(out, node);
  if (node.mustFit) out.failIf(doesNotFit(out, min), exits.fail);
  const count = (min !== 0 || max !== null || delimiter) && out.declare("count", " = 0", "let", "number");
  const sized = count && node.mustFit && max === min ? { size: min, index: count } : undefined;
  const [list, target] = wanted && node.joined ? joining(out) : collecting(out, wanted, sized);
  const head = count ? `for (; ${max === null ? "" : `${count} < ${max}`}; ${count}++)` : "for (;;)";
  loop(out, node, head, exits, (round, mark) => {
    if (delimiter) out.emit({ head: `if (${count} > 0)`, body: out.nested(() => out.match(delimiter, false, round)) });
    out.matchInto(body, target, round);
    // Only the skip rule gets here with a body that may match nothing.
    if (max === null && !delimiter && out.analysis.of(body).nullable) out.emit(`if (pos === ${mark.use()}) break;`);
  });
  if (min !== 0) out.failIf(`${count} < ${min}`, exits.fail);
  return typeof list === "function" ? out.hold(list()) : list;
}

export function matchFold(out: Emitter, node: NodeOf<"fold", "optimized">, wanted: boolean, exits: Exits): Value {
  const outerMaxLevel = out.maxLevel;
  out.maxLevel = out.local("maxLevel", ` = ${out.rule.levels ?? 0}`, "let");
  const result = out.throughVariable(
    wanted || out.live.has(node.left),
    (target) => {
      const { put } = target;
      out.matchInto(node.seed, target, exits);
      loop(out, node.step, "for (;;)", exits, (round, mark) => {
        if (!out.analysis.of(node.step).nullable) return out.matchInto(node.step, target, round);
        const value = out.match(node.step, put !== undefined, round);
        const held = put ? out.hold(value) : value;
        out.failIf(`pos === ${mark.use()}`, round.fail);
        put?.(held);
      });
    },
    node.left,
  );
  out.maxLevel = outerMaxLevel;
  return result;
}

export function matchOperator(
  out: Emitter,
  node: NodeOf<"operator", "optimized">,
  wanted: boolean,
  exits: Exits,
): Value {
  const maxLevel = out.maxLevel!;
  if (node.level !== null)
    out.failIf(`${out.level.use()} > ${node.level} || ${maxLevel.use()} < ${node.level}`, exits.fail);
  const value = out.match(node.body, wanted, exits);
  if (out.hasOperators) out.emit(`${maxLevel.use()} = ${node.maxLevel};`);
  return value;
}

export function matchGreedy(out: Emitter, node: NodeOf<"greedy", "optimized">, wanted: boolean, exits: Exits): Value {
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
      for (const [register, copy] of best.saved) out.emit(`${copy.use()} = ${register};`);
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
export function firstOf(out: Emitter, node: OptimizedNode, attempts: ((exits: Exits) => void)[], exits: Exits): void {
  loop(out, node, "for (;;)", exits, (round) => {
    const matched = out.jump("matched");
    const checkpoint = out.checkpoint(node);
    const body = out.nested(() => {
      for (const attempt of attempts) {
        const failed = out.retreat("tried");
        out.emit({ exit: failed, body: [...out.nested(() => attempt({ ...round, fail: failed })), matched.take()] });
        out.restore(checkpoint, failed.moved);
      }
      out.emit(round.fail.take());
    });
    out.emit({ exit: matched, body });
  });
}

export function matchAnyOrder(
  out: Emitter,
  node: NodeOf<"anyOrder", "optimized">,
  wanted: boolean,
  exits: Exits,
): Value {
  const lists = node.items.map(() => out.declare("found", `${out.typed("unknown[]")} = []`));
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
