/** The forms that count bytes. */
import type { Count, NodeOf } from "../../ir/nodes.js";
import { CODE_UNITS } from "../../ir/ranges.js";
import type { Emitter, Exits, Value } from "./emitter.js";

/** An expression for whether fewer bytes are left. A stream waits for them. */
function lacksBytes({ output }: Emitter, count: number | string): string {
  const test = `pos + ${count} > ${output.reading.end}`;
  return output.streams ? `(${test} && lacksBytes($run, pos, ${count}))` : test;
}

/** The same for a computed length, which may also be negative or `NaN`. */
export function doesNotFit(out: Emitter, length: number | string): string {
  return `!(${length} >= 0) || ${lacksBytes(out, length)}`;
}

/** A binary format has a length for most of its values, and in a large rule the engine does not inline the call. */
export function lengthFrom(label: string): string {
  return `typeof ${label} === "number" && ${label} === (${label} | 0) ? ${label} : lengthOf(${label})`;
}

/** Fails unless that many bytes are left, and gives the count. */
function requireBytes(out: Emitter, count: Count, exits: Exits): number | string {
  if (typeof count === "number") {
    if (count === 1) out.require(CODE_UNITS, exits);
    else if (count > 1) out.failIf(lacksBytes(out, count), exits.fail);
    return count;
  }
  const length = out.declare("length", ` = ${lengthFrom(out.nameOf(count))}`, "const", "number");
  out.emit(out.output.reading.logCount(length, length));
  out.failIf(doesNotFit(out, length), exits.fail);
  return length;
}

export function matchTake(out: Emitter, { count }: NodeOf<"take", "optimized">, exits: Exits): void {
  const length = requireBytes(out, count, exits);
  out.move(length === 1 ? "pos++;" : `pos += ${length};`);
}

export function matchWithin(out: Emitter, node: NodeOf<"within", "optimized">, wanted: boolean, exits: Exits): Value {
  const { end } = out.output.reading;
  const length = requireBytes(out, node.count, exits);
  const outer = out.declare("outer", `${out.typed("Run<ByteInput>")} = $run`);
  out.move(`$run = enterPart(${outer}, (${end} = pos + ${length}));`);
  return out.throughVariable(wanted, (target) => {
    const body = out.nested(() => {
      out.matchInto(node.body, target, exits);
      // The seed of a left-recursive call may reach past the part.
      out.failIf(`pos !== ${end}`, exits.fail);
    });
    const leave = [`$run = leavePart($run, ${outer});`, `${end} = ${outer}.input.length;`];
    out.emit({ head: "try", body, next: { head: "finally", body: leave } });
  });
}
