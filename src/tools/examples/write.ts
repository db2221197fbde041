import type { Example, Expectation } from "./read.js";

export function expectationLines({ value, errors }: Expectation): string[] {
  const lines = errors.map((error) => `error: ${error}`);
  if (value === null) return lines;
  if (!value.includes("\n")) return [...lines, `value: ${value}`];
  return [...lines, "value:", ...value.split("\n").map((line) => `  ${line}`)];
}

/** The file's text with new expectations for some examples, which must be in the file's order. All else stays. */
export function withExpectations(text: string, changes: ReadonlyMap<Example, Expectation>): string {
  const lineEnd = /\r\n?|\n/.exec(text)?.[0] ?? "\n";
  let result = "";
  let copied = 0;
  for (const [{ fields }, expectation] of changes) {
    const old = fields.filter(({ key }) => key === "value" || key === "error");
    for (const { start, end } of old) {
      result += text.slice(copied, start).replace(/(\r\n?|\n)$/, "");
      copied = end;
    }
    const { end } = fields.at(-1)!;
    result += [text.slice(copied, end), ...expectationLines(expectation)].join(lineEnd);
    copied = end;
  }
  return result + text.slice(copied);
}
