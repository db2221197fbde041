/** Loops over a class that build no array. */
import { asCharSet, isOpenLoop } from "../../ir/build.js";
import type { Decoding } from "../../ir/input.js";
import type { OptimizedNode } from "../../ir/nodes.js";
import { CODE_UNITS, difference, membersOf, sizeOf, UNITS_OR_END, type Ranges } from "../../ir/ranges.js";
import { quote } from "../text.js";
import { UNDEFINED, type Emitter, type Exits, type Value } from "./emitter.js";

/** As many as `Stops` has room for. Each costs a little in every search. */
const MOST_STOPS = 4;

interface Run {
  units: Ranges;
  min: 0 | 1;
}

export function runOf(node: OptimizedNode): Run | undefined {
  if (!isOpenLoop(node)) return undefined;
  const set = asCharSet(node.body);
  return set && !set.codePoints ? { units: set.ranges, min: node.min } : undefined;
}

/**
 * Gives the run's text. `indexOf` finds the end of a run that few units can end. For several, that takes more code,
 * which only a text that is `wanted` gets: fields and strings can be most of an input.
 */
export function matchRun(out: Emitter, { units, min }: Run, wanted: boolean, exits: Exits, as?: Decoding): Value {
  const start = out.mark();
  if (min === 1) {
    out.require(units, exits);
    out.move("pos++;");
  }
  const others = difference(CODE_UNITS, units);
  const isSearched = sizeOf(others) <= MOST_STOPS && out.output.reading.isString && !out.output.mayReplaceInput;
  const stops = isSearched ? String.fromCharCode(...membersOf(others)) : "";
  if (stops.length === 1) out.move(`pos = seekText($run, ${quote(stops)}, pos);`);
  else {
    if (stops && wanted) searchAhead(out, stops);
    if (units.length > 0) scan(out, units);
  }
  return wanted ? out.textFrom(() => start.use(), as) : UNDEFINED;
}

function searchAhead(out: Emitter, stops: string): void {
  const units = stops.split("").map(quote).join(", ");
  const name = out.output.register("$stops", stops, "Stops", `newStops([${units}], run.input, at)`);
  out.move(`if (pos >= ${name}.from) pos = seekStop(${name}, ${out.source.use()}, pos);`);
}

/** The unit at which it stops is kept for what follows. */
function scan(out: Emitter, set: Ranges): void {
  const { reading } = out.output;
  const condition = reading.condition(set, reading.possible);
  const next = out.peek();
  const local = out.unit("let", () => out.next.name?.use() ?? next);
  const unit = local.use();
  out.move(`for (; ${condition.write(() => unit, true)}; ${unit} = ${next}) pos++;`);
  out.next = { name: local, possible: difference(UNITS_OR_END, set) };
}
