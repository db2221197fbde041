/** Actions and predicates. They are plain JavaScript that is also sound TypeScript, whatever the labels hold. */
import type { Writer } from "./writer.js";

/** Reuse is allowed in spite of effects in these grammars, so no result may depend on the log. */
const waivesEffects = (writer: Writer) => writer.has("memo") || writer.has("indirect");

export function action(writer: Writer, labels: readonly string[]): string {
  const { random } = writer;
  const tag = JSON.stringify(writer.fresh("t"));
  const used = labels.filter(() => random.chance(0.8));
  const values = [tag, ...used];
  if (random.chance(0.25)) values.push(random.pick(["text()", "offset()", "range().end", "location().end.column"]));
  // The getter runs when the results are compared, after the parse.
  if (writer.sometimes("closures", 0.5))
    values.push('{ get late() { return [input.length, "startRule" in options] } }');
  if (writer.sometimes("state", 0.5)) values.push("state.count", "state.mode");

  const statements = [];
  if (writer.sometimes("effects", 0.6))
    statements.push(`log.push([${[tag, "offset()", ...used.map(snapshot)].join(", ")}]);`);
  if (writer.sometimes("state", 0.5)) statements.push(stateChange(writer));
  if (used.length > 0 && writer.sometimes("mutation", 0.6)) statements.push(mutation(writer, random.pick(used), tag));
  if (writer.sometimes("raise", 0.3)) {
    const raise = random.pick([
      `error(${tag})`,
      `expected(${tag})`,
      ...(writer.isPeggy ? [] : [`error(${tag}, location(), 7)`]),
    ]);
    statements.push(`if (range().end % 3 === ${random.below(3)}) ${raise};`);
  }
  const result = random.chance(0.8)
    ? `[${values.join(", ")}]`
    : random.pick([...values, "text()", "null", "undefined", "0", "{}"]);
  return `{ ${[...statements, `return ${result}`].join(" ")} }`;
}

/** For after `=> Name`. A field may take the place of one of the `own` labels. */
export function fields(writer: Writer, labels: readonly string[], own: readonly string[]): string {
  const { random } = writer;
  const values = [
    "false",
    '"x"',
    "-1",
    "[]",
    "text()",
    "range().end",
    ...labels.flatMap((label) => [label, `[${label}, 0]`]),
  ];
  if (writer.has("state")) values.push("state.count");
  if (writer.has("effects") && !waivesEffects(writer)) values.push("log.push(offset())");
  const keys = random.shuffled(["f", "new", '"g h"', ...own]).slice(0, random.below(3));
  const members = keys.map((key) => `${key}: ${random.pick(values)}`);
  return `{ ${[...members, ...(random.chance(0.2) ? [`...{ spread: ${random.pick(values)} }`] : [])].join(", ")} }`;
}

const snapshot = (label: string) => `JSON.stringify(${label})`;

function stateChange({ random }: Writer): string {
  return random.pick([
    "setState({ count: (state.count + 1) % 4 });",
    "setState({ mode: !state.mode });",
    "setState({ count: 0, mode: true });",
  ]);
}

function mutation({ random }: Writer, label: string, tag: string): string {
  return random.pick([
    `if (Array.isArray(${label})) ${label}.push(${tag});`,
    `if (Array.isArray(${label})) ${label}.reverse();`,
    `if (${label} && typeof ${label} === "object") ${label}.seen = (${label}.seen || 0) + 1;`,
    `${label} = [${label}];`,
    `var ${label} = [${tag}, ${label}];`,
    `touch(${label});`,
  ]);
}

export function predicate(writer: Writer, labels: readonly string[]): string {
  const { random } = writer;
  const tests = [`offset() % 3 !== ${random.below(3)}`, "location().start.column % 4 > 0", "true"];
  if (labels.length > 0)
    tests.push(...random.several(3, 3, () => `JSON.stringify([${random.pick(labels)}]).length % 3 > 0`));
  if (writer.has("state")) tests.push("state.count !== 1", "state.count < 3", "!state.mode", "state.mode");
  let test = random.pick(tests);
  if (writer.sometimes("effects", 0.5)) {
    const entry = `log.push(["${writer.fresh("p")}", offset()])`;
    test = waivesEffects(writer) ? `${entry} > 0 && ${test}` : `${entry} % 4 > 0`;
  }
  const before = writer.sometimes("state", 0.1) ? `${stateChange(writer)} ` : "";
  return random.chance(0.7) ? `&{ ${before}return ${test} }` : `!{ ${before}return !(${test}) }`;
}
