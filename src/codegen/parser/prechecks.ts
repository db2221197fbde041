/** The flag that turns on a scanner's pre-check. */
import { isDecidedByFirst } from "../../analysis/facts.js";
import type { NodeOf } from "../../ir/nodes.js";
import { exitAfter, UNDEFINED, type Emitter, type Exits, type Value } from "./emitter.js";

function flagOf(out: Emitter, site: number): string {
  return out.output.register("$prechecks", String(site), "boolean", "false");
}

export function matchEnablePrecheck(
  out: Emitter,
  { body, site }: NodeOf<"enablePrecheck", "optimized">,
  wanted: boolean,
  exits: Exits,
): Value {
  const facts = out.analysis.of(body);
  if (isDecidedByFirst(facts)) out.require(facts.first, exits);
  const fail = exitAfter(`${flagOf(out, site)} = true;`, exits.fail);
  return out.match(body, wanted, { ...exits, fail });
}

export function matchPrecheck(out: Emitter, { body, site }: NodeOf<"precheck", "optimized">, exits: Exits): Value {
  out.emit({ head: `if (${flagOf(out, site)})`, body: out.nested(() => out.match(body, false, exits)) });
  return UNDEFINED;
}
