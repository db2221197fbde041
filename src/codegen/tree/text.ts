/** The text of single parts. */
import { form } from "../explainer/steps-text.js";

export const EMPTY_PART = "emptyPart";

/** A call of the runtime's function for a part. */
export function part(name: string, ...args: (string | number | boolean | undefined)[]): string {
  return form(name, ...args).replace("Step(", "Part(");
}

export function inSequence(parts: string[]): string {
  const items = parts.filter((each) => each !== EMPTY_PART);
  return items.length > 1 ? part("sequence", items.join(", ")) : (items[0] ?? EMPTY_PART);
}

type Members = Record<string, string | number | boolean | null | undefined>;

export function plan(members: Members): string {
  return optionalPlan(members) ?? "{}";
}

/** An object literal of the members that are set, if any is. */
export function optionalPlan(members: Members): string | undefined {
  const set = Object.entries(members).filter(([, value]) => value || value === 0);
  return set.length > 0 ? `{ ${set.map(([key, value]) => `${key}: ${value}`).join(", ")} }` : undefined;
}
