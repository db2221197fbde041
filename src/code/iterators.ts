import { calledName, isGenerator, memberAt, type Operand } from "./model.js";
import { words } from "./words.js";

const MAKERS = words("matchAll keys values entries");
/** Methods of an iterator that give another. */
const ADAPTERS = words("map filter flatMap take drop");
const COLLECTORS = words("from fromEntries Set Map");

/** Whether the operand gives an iterator that is not read on the spot. `generators` are the file's own, by name. */
export function leaksIterator(operand: Operand, generators: ReadonlySet<string>): boolean {
  let last = operand.steps.length - 1;
  while (last > 1 && ADAPTERS.has(memberAt(operand, last - 1) ?? "")) last -= 2;
  if (operand.steps[last]?.kind !== "call" || isCollected(operand)) return false;
  if (last === 0) return isGenerator(operand) || generators.has(operand.name);
  const method = memberAt(operand, last - 1) ?? "";
  const givesArray = last === 1 && operand.name === "Object";
  return generators.has(method) || (MAKERS.has(method) && !givesArray);
}

function isCollected(operand: Operand): boolean {
  return operand.role === "listed" || COLLECTORS.has(calledName(operand) || (operand.argumentOf?.callee.name ?? ""));
}
