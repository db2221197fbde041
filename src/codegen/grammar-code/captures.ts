/**
 * { return () => options.strict && error("…") }  =>
 * { const $own = $parses.own(), $own$error = $parses.bind(() => error); return () => $own.variables.options.strict && $own$error("…") }
 */
import { isBuiltin, isVariableBuiltin, type Capture } from "../../ir/code.js";
import type { Place } from "../../ir/source.js";
import type { ModuleScope } from "../module-scope.js";
import type { Replacement } from "./copy.js";

/** What to insert into the block of code at the place. */
export function captureEdits(scope: ModuleScope, place: Place, captures: readonly Capture[]): Replacement[] {
  const { file, start } = place;
  const insert = (at: number, text: string): Replacement => ({ start: start + at, end: start + at, text });
  return captures.flatMap(({ within, uses: all }) => {
    // A variable that is not at the top level is a parameter of the per-parse block, and so captured already.
    const uses = all.filter(
      ({ name }) => !isBuiltin(name) || !isVariableBuiltin(name) || scope.userNames.isAtTopLevel(name),
    );
    if (uses.length === 0) return [];
    const { keeper, own } = scope.useParseKeeper();
    const declarations = uses.map(({ name }) => {
      if (isVariableBuiltin(name)) return `${own} = ${keeper}.own()`;
      const outer = scope.spellingOf(name, place);
      return `${own}$${name}${file.dialect.typed ? `: typeof ${outer}` : ""} = ${keeper}.bind(() => ${outer})`;
    });
    const prelude = ` const ${[...new Set(declarations)].join(", ")};`;
    const prefixes = uses.map(({ name, at, isShorthand }) => {
      const prefix = `${isShorthand ? `${name}: ` : ""}${own}${isVariableBuiltin(name) ? ".variables." : "$"}`;
      // A name that would be renamed must stay as the prelude has it.
      if (scope.spellingOf(name, place) === name) return insert(at, prefix);
      return { ...insert(at, prefix + name), end: start + at + name.length };
    });
    if (!within?.isExpression) return [insert(within ? within.start + 1 : 0, prelude), ...prefixes];
    return [insert(within.start, `{${prelude} return `), ...prefixes, insert(within.end, "; }")];
  });
}
