/** The loop of `%balanced`, `%nestedComment` and the recognizers. */
import { isNever } from "../../ir/build.js";
import type { NodeOf, OptimizedNode } from "../../ir/nodes.js";
import { Emitter, UNDEFINED, UNKNOWN, type Exits, type Value } from "./emitter.js";
import { firstOf, loop } from "./loops.js";

/** The statements by which a `nest` keeps track of its depth. */
interface Nesting {
  isOutermost: string;
  descend: string;
  ascend(end: string): string;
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

function memoizedNesting(out: Emitter, id: number): Nesting {
  const ends = out.output.register("$ends", String(id), "Map<number, number>", "new Map()");
  const run = out.declare("loopRun", ` = startLoopRun(${ends}, pos)`, "let");
  return {
    isOutermost: `!${run}.outer`,
    descend: `${run} = descendLoopRun(${run});`,
    ascend: (end) => `${run} = ascendLoopRun(${run}, ${end});`,
    afterRound: () => out.move(`pos = nextLoopRound(${run}, pos);`),
    finish: () => out.emit(`endLoopRun(${run}, pos);`),
  };
}

export function matchNest(out: Emitter, node: NodeOf<"nest", "optimized">, exits: Exits): Value {
  const nesting = node.memo === undefined ? countedNesting(out) : memoizedNesting(out, node.memo);
  const step =
    (part: OptimizedNode, then?: string) =>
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
    out.emit(`${outer.start.use()} = pos;`);
    for (const [register, copy] of outer.saved) out.emit(`${copy.use()} = ${register};`);
    out.match(node.close, false, attempt);
    out.emit(`if (${nesting.isOutermost}) ${closed.take()}`);
    out.emit(nesting.ascend(outer.start.use()));
    nesting.afterRound();
  };
  const ignore = isNever(node.ignore) ? [] : [step(node.ignore)];
  const attempts = [...ignore, close, step(node.open, nesting.descend), step(node.any)];
  out.emit({ exit: closed, body: out.nested(() => firstOf(out, node, attempts, exits)) });
  out.restore({ ...outer, next: UNKNOWN });
  nesting.finish();
  return UNDEFINED;
}
