/** Reads a `.examples` file. docs/tools.md describes the format. */
import type { InputKind } from "../../ir/input.js";
import { locationOf, type SourceFile, type Span } from "../../ir/source.js";
import { codeFrame } from "../../runtime/errors/code-frame.js";
import { NotationFault, readNotation, type ParserInput } from "../notation.js";

export interface Expectation {
  /** JSON. */
  value: string | null;
  /** Each is `line:column`, maybe with a message. */
  errors: string[];
}

export interface Example {
  name: string;
  heading: Span;
  start: Field | undefined;
  options: Record<string, unknown>;
  input: ParserInput;
  expected: Expectation;
  fields: Field[];
}

/** A line with those that continue it. The span leaves out the last line end. */
export interface Field extends Span {
  key: "##" | ">" | "input" | "start" | "options" | "value" | "error";
  text: string;
}

export class ExamplesError extends Error {
  override name = "ExamplesError";

  constructor(message: string, file: SourceFile, { start, end }: Span) {
    super(`${message}\n${codeFrame(file.index, locationOf({ file, start, end }))}`);
  }
}

const JSON_KEYS: readonly Field["key"][] = ["input", "options", "value"];

/** Throws `ExamplesError`. */
export function readExamples(file: SourceFile, kind: InputKind): Example[] {
  const groups = new Map<string, Field[]>();
  let group: Field[] | undefined;
  for (const field of fieldsOf(file)) {
    if (field.key === "##") {
      if (!field.text) throw new ExamplesError('An example needs a name after "##".', file, field);
      if (groups.has(field.text)) throw new ExamplesError("An earlier example has this name.", file, field);
      groups.set(field.text, (group = []));
    }
    if (!group) throw new ExamplesError('An example starts with a line "## its name".', file, field);
    group.push(field);
  }
  return [...groups.values()].map((fields) => exampleOf(fields, file, kind));
}

function fieldsOf(file: SourceFile): Field[] {
  const fields: Field[] = [];
  for (const { 0: line, index: start } of file.text.matchAll(/[^\r\n]+/g)) {
    if (line.trim() === "" || line.startsWith("//")) continue;
    const span = { start, end: start + line.length };
    const last = fields.at(-1);
    if (/^[ \t]/.test(line) && last && JSON_KEYS.includes(last.key)) {
      fields[fields.length - 1] = { ...last, text: `${last.text}\n${line.replace(/^ {2}/, "")}`, end: span.end };
      continue;
    }
    const [, key, text = ""] =
      /^(##|>)(?: (.*))?$/s.exec(line) ?? /^(input|start|options|value|error):(.*)/s.exec(line) ?? [];
    if (!key) {
      const message = 'A line starts with "## ", "> ", "input:", "start:", "options:", "value:", "error:" or "//".';
      throw new ExamplesError(message, file, span);
    }
    fields.push({ key: key as Field["key"], text: key === ">" ? text : text.trim(), ...span });
  }
  return fields;
}

function exampleOf(fields: Field[], file: SourceFile, kind: InputKind): Example {
  const heading = fields[0]!;
  const refuse = (message: string, field: Field): never => {
    throw new ExamplesError(message, file, field);
  };
  const all = (key: Field["key"]): Field[] => fields.filter((field) => field.key === key);
  const single = (key: Field["key"]): Field | undefined => {
    const [first, second] = all(key);
    return second ? refuse(`This example already has "${key}:". Is a line "## name" missing?`, second) : first;
  };
  const jsonOf = (field: Field): unknown => {
    try {
      return JSON.parse(field.text);
    } catch (error) {
      return refuse(`JSON must follow "${field.key}:". ${(error as Error).message}.`, field);
    }
  };

  const [lines, quoted, optionsField, value] = [all(">"), single("input"), single("options"), single("value")];
  const apart = lines.find((line, index) => line !== fields[fields.indexOf(lines[0]!) + index]);
  if (apart) refuse('This example already has an input. Is a line "## name" missing?', apart);
  if (quoted && lines.length > 0) refuse('An example has either ">" lines or "input:", not both.', quoted);
  if (!quoted && lines.length === 0) refuse('This example has no input. For an empty one, write ">" alone.', heading);
  const input = quoted ? inputOfJson(jsonOf(quoted), kind) : inputOfLines(lines, file, kind);
  const wanted = kind === "tokens" ? "An array of tokens" : "A string in double quotes";
  if (input === undefined) return refuse(`${wanted} must follow "input:".`, quoted!);

  const options = optionsField ? jsonOf(optionsField) : {};
  if (!isRecord(options)) return refuse('An object must follow "options:".', optionsField!);

  if (value) jsonOf(value);
  const errors = all("error").map((field) =>
    /^\d+:\d+( |$)/.test(field.text) ? field.text : refuse('A place must follow "error:", as in "error: 1:5".', field),
  );
  const expected = { value: value?.text.trim() ?? null, errors };
  return { name: heading.text, heading, start: single("start"), options, input, expected, fields };
}

function inputOfJson(json: unknown, kind: InputKind): ParserInput | undefined {
  if (kind === "tokens") return Array.isArray(json) ? json : undefined;
  if (typeof json !== "string") return undefined;
  return kind === "bytes" ? new TextEncoder().encode(json) : json;
}

function inputOfLines(lines: Field[], file: SourceFile, kind: InputKind): ParserInput {
  const input = readNotation(lines.map(({ text }) => text).join("\n"), kind);
  if (!(input instanceof NotationFault)) return input;
  let [index, column] = [0, input.start];
  while (column > lines[index]!.text.length) column -= lines[index++]!.text.length + 1;
  const { text, end } = lines[index]!;
  const start = end - text.length + column;
  throw new ExamplesError(input.message, file, { start, end: Math.min(start + input.end - input.start, end) });
}

function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}
