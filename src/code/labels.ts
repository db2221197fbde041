/** How a block uses its labels. */
import { isEval } from "./environment.js";
import {
  argumentsAt,
  calledName,
  isReassignment,
  mayBeOutside,
  memberAt,
  type Operand,
  type Outline,
} from "./model.js";
import { ARRAY_MUTATORS } from "./standard.js";
import { stringValue } from "./trees.js";

export interface LabelFacts {
  labels: readonly string[];
  mutated: readonly string[];
  joined: readonly string[];
  onlyFields: ReadonlyMap<string, string>;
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
    joined: seesAll ? [] : intact.filter((label) => usesOf(label).every(startsWithJoin)),
    onlyFields: new Map(seesAll ? [] : intact.flatMap((label) => onlyField(label, usesOf(label)))),
  };
}

/** A method gets the whole value as `this`. */
function onlyField(label: string, uses: Operand[]): [string, string][] {
  const [field, ...others] = new Set(uses.map((use) => (use.written || argumentsAt(use, 1) ? null : memberAt(use, 0))));
  return field && others.length === 0 ? [[label, field]] : [];
}

function plainlyMutates(use: Operand): boolean {
  const firstCall = use.steps.findIndex((step) => step.kind === "call");
  if (firstCall >= 0) return ARRAY_MUTATORS.has(memberAt(use, firstCall - 1) ?? "");
  return (
    use.written ||
    (use.argumentOf?.index === 0 && use.argumentOf.callee.name === "Object" && calledName(use) === "assign")
  );
}

/** `label.join("")` */
export function startsWithJoin(use: Operand): boolean {
  const [member] = use.steps;
  const args = argumentsAt(use, 1);
  if (member?.kind !== "member" || member.name !== "join" || member.optional || use.constructed) return false;
  return args?.length === 1 && stringValue(args[0]!.only?.node) === "";
}
