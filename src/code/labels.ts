/** How a block uses its labels. */
import { calledName } from "./constants.js";
import { isEval, mayBeOutside } from "./environment.js";
import { stringValue } from "./outline/literals.js";
import { isReassignment, memberAt, type Operand, type Outline } from "./outline/model.js";
import { tokenAt } from "./outline/tokens.js";
import { ARRAY_MUTATORS } from "./standard.js";

export interface LabelFacts {
  labels: readonly string[];
  mutated: readonly string[];
  joined: readonly string[];
}

export function labelFacts(outline: Outline, visible: readonly string[]): LabelFacts {
  const outside = outline.operands.filter(mayBeOutside);
  const usesOf = (label: string): Operand[] => outside.filter(({ name }) => name === label);
  const seesAll = outside.some((operand) => operand.name === "arguments" || isEval(operand));
  const labels = seesAll ? visible : visible.filter((label) => usesOf(label).length > 0);
  const intact = labels.filter((label) => !outline.top.bindings.has(label) && !usesOf(label).some(isReassignment));
  return {
    labels,
    mutated: intact.filter((label) => usesOf(label).some(plainlyMutates)),
    joined: seesAll ? [] : intact.filter((label) => usesOf(label).every((use) => startsWithJoin(use, outline))),
  };
}

function plainlyMutates(use: Operand): boolean {
  const firstCall = use.steps.findIndex((step) => step.kind === "call");
  if (firstCall >= 0) return ARRAY_MUTATORS.has(memberAt(use, firstCall - 1) ?? "");
  return (
    use.written ||
    (use.argumentOf?.index === 0 && use.argumentOf.callee.name === "Object" && calledName(use) === "assign")
  );
}

/** `label.join("")`, spelt just so. */
export function startsWithJoin({ at, constructed }: Operand, { tokens }: Outline): boolean {
  const text = (ahead: number): string => tokenAt(tokens, at + ahead).text;
  const isCall = text(1) === "." && text(2) === "join" && text(3) === "(" && text(5) === ")";
  return isCall && !constructed && stringValue(tokenAt(tokens, at + 4)) === "";
}
