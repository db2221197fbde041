import type { Grammar } from "../ir/grammar.js";
import type { Settings } from "../ir/options.js";
import type { TreePlan } from "../lower/tree/index.js";
import type { Unit } from "../resolve/unit.js";
import type { TypeCuts } from "../types/type-cycles.js";
import type { ValueType, ValueTypes } from "../types/value-types.js";

/** All that the generator is given. */
export interface Program {
  /** The root first. */
  units: Unit[];
  settings: Settings;
  /** The root file's rules, by the names written there. */
  named: ReadonlyMap<string, string>;
  /** Not for a Peggy file. `asked` are types that an editor reads from the module's interface `$Asked`. */
  types: { values: ValueTypes; cuts: TypeCuts; asked?: readonly ValueType[] } | null;
  /** For the explainer. */
  lowered: Grammar<"core">;
  /** For the compiled code, before and after the optimizer. */
  plain: Grammar<"optimized">;
  optimized: Grammar<"optimized">;
  /** For the machine that builds syntax trees. It is worked out when it is first asked for. */
  tree: () => TreePlan;
}

/** Whether the parser's types are inferred and checked. They are not if a Peggy file takes part. */
export function isTyped({ units }: Pick<Program, "units">): boolean {
  return units.every(({ file }) => file.dialect.typed);
}
