/** The switch by which a scanner starts to send scouts. */
import { isDecidedByFirst } from "../../analysis/facts.js";
import type { NodeOf } from "../../ir/nodes.js";
import { exitsAfter, UNDEFINED, type Emitter, type Exits, type Value } from "./emitter.js";

function switchOf(out: Emitter, site: number): string {
  return out.output.register("$alarmed", String(site), "boolean", "false");
}

export function matchAlarm(out: Emitter, { body, site }: NodeOf<"alarm">, wanted: boolean, exits: Exits): Value {
  const facts = out.analysis.of(body);
  if (isDecidedByFirst(facts)) out.require(facts.first, exits);
  const { fail } = exitsAfter(`${switchOf(out, site)} = true;`, exits);
  return out.match(body, wanted, { ...exits, fail });
}

export function matchIfAlarmed(out: Emitter, { body, site }: NodeOf<"ifAlarmed">, exits: Exits): Value {
  out.emit({ head: `if (${switchOf(out, site)})`, body: out.nested(() => out.match(body, false, exits)) });
  return UNDEFINED;
}
