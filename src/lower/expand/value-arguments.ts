import type { Problems } from "../../ir/diagnostics.js";
import { blame, labelNamed, type Argument } from "./scope.js";

const WORDING = { literal: "a text in quotes", number: "a number" } as const;

/** What the library's code reads as a value, by position. `null` is an expression to match. */
const VALUE_PARAMETERS = new Map<string, (keyof typeof WORDING | null)[]>([
  ["near", ["literal", "number"]],
  ["bounded", [null, "number", "number"]],
]);

/** Reports each argument of `%name` that its code could not use. A label's value is only known during the parse. */
export function checkValueArguments(name: string, args: Argument[], problems: Problems): void {
  args.forEach((argument, index) => {
    const wanted = VALUE_PARAMETERS.get(name)?.[index];
    if (!wanted || argument.syntax.kind === wanted || labelNamed(argument)) return;
    const message = `This argument of %${name} must be ${WORDING[wanted]} or a label.`;
    problems.report("template-arguments", message, blame(argument.scope, argument.syntax));
  });
}
