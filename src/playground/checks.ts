/** Checks for data that cannot be trusted: a link, and what comes back from where a grammar's code runs. */

export type Check<Value> = (value: unknown) => value is Value;

export type Checked<Given> = Given extends Check<infer Value> ? Value : never;

export const isFlag: Check<boolean> = (value) => typeof value === "boolean";

export const isCount: Check<number> = (value): value is number => Number.isSafeInteger(value) && (value as number) >= 0;

export function text(longest: number): Check<string> {
  return (value): value is string => typeof value === "string" && value.length <= longest;
}

export function oneOf<const Value>(values: readonly Value[]): Check<Value> {
  return (value): value is Value => values.includes(value as Value);
}

export function orNull<Value>(check: Check<Value>): Check<Value | null> {
  return (value) => value === null || check(value);
}

export function list<Item>(check: Check<Item>, longest: number): Check<Item[]> {
  return (value): value is Item[] => Array.isArray(value) && value.length <= longest && value.every(check);
}

export function record<Fields>(checks: { [Name in keyof Fields]: Check<Fields[Name]> }): Check<Fields> {
  const fields = Object.entries<Check<unknown>>(checks);
  return (value): value is Fields =>
    typeof value === "object" &&
    value !== null &&
    fields.every(([name, check]) => check((value as Record<string, unknown>)[name]));
}
