/** `$engine`: all that the runtime needs to know of one parser. */
import type { Entry, Grammar } from "../../ir/grammar.js";
import { descendants } from "../../ir/traverse.js";
import { shapeIn } from "../../resolve/lookup.js";
import type { Output } from "../output.js";
import type { Program } from "../program.js";
import { quote } from "../text.js";

export function writeEngine(output: Output, { entries, dialect }: Grammar): string {
  const { errors, engine } = output.reading;
  const members = [
    `starts: [\n${entries.map((entry) => `    ${startPoint(output, entry)},\n`).join("")}  ]`,
    "execute: $execute",
    "table: $table",
    `Fault: ${errors.class}`,
    `describe: ${errors.describe}`,
    `message: ${errors.message}`,
    ...(output.table.recovers ? ["addRecovered: addRecoveredErrors"] : []),
    ...(output.streams && asksForLines(output) ? ["locates: true"] : []),
    ...(dialect.onlyLineFeeds ? ["onlyLineFeeds: true"] : []),
    ...engine,
    ...(output.mayReplaceInput ? ["replacesInput: true"] : []),
    ...(output.settings.extras.includes("trace") ? ["trace: traceRun"] : []),
  ];
  return [
    "// What the runtime knows of this parser. It comes last, since it names the runtime's classes.",
    `const $engine${output.typed(`Engine<${errors.class}>`)} = {`,
    ...members.map((member) => `  ${member},`),
    "};",
  ].join("\n");
}

/** `$nodes`: what `walk` knows a node by. */
export function writeNodeKinds(output: Output, { settings, units, lowered }: Program): string {
  if (!settings.extras.includes("walk")) return "";
  const nodes = [...lowered.rules.values()].flatMap(({ body }) => descendants(body));
  const built = new Set(nodes.flatMap((node) => (node.kind === "build" ? (node.name ?? []) : [])));
  const names = [...new Set([...built, ...(nodes.some(({ kind }) => kind === "recover") ? ["Error"] : [])])];
  const shapes = units.map((unit) => shapeIn(unit, units[0]!));
  const pairs = new Set(shapes.map(({ type, start }) => `[${quote(type)}, ${start === null ? null : quote(start)}]`));
  const members = [`shapes: [${[...pairs].join(", ")}]`];
  if (built.size > 0) members.push(`names: new Set([${names.map(quote).join(", ")}])`);
  return `const $nodes${output.typed("NodeKinds")} = { ${members.join(", ")} };`;
}

function asksForLines({ userNames }: Output): boolean {
  return ["location", "eval", "peg$computeLocation", "peg$computePosDetails"].some((name) =>
    userNames.mentioned.has(name),
  );
}

function startPoint(output: Output, { name, whole, prefix, skip, rest, dryRun, check }: Entry): string {
  const { table, analysis, settings } = output;
  const route = (rule: string): string => `{ matcher: ${output.functionOf(rule)}, step: ${table.ruleStep(rule)} }`;
  const members = [`name: ${quote(name)}`, `whole: ${route(whole)}`];
  if (prefix) members.push(`prefix: ${route(prefix)}`);
  if (rest) members.push(`rest: ${route(rest)}`);
  if (prefix && settings.extras.includes("search")) {
    members.push(`seek: ${output.reading.seek(analysis.ofRule(prefix).first)}`);
  }
  for (const [key, rule] of Object.entries({ skip, dryRun, check }))
    if (rule) members.push(`${key}: ${output.functionOf(rule)}`);
  if (settings.extras.includes("complete") && table.replays(whole)) members.push("replays: true");
  return `{ ${members.join(", ")} }`;
}
