/** The `%` names: rules of grammar/std.fex, and the intrinsics that the compiler expands itself. */
import { LIBRARY } from "../../generated/embedded.js";
import { Problems } from "../ir/diagnostics.js";
import type { InputKind } from "../ir/input.js";
import { sourceFile, type SourceFile } from "../ir/source.js";
import { readSyntax } from "../syntax/read.js";
import { newUnit, type Definition, type Unit } from "./unit.js";

type Arity = readonly [least: number, most: number];

const PUBLIC_INTRINSICS = {
  token: [1, 1],
  text: [1, 1],
  skipping: [2, 2],
  reserved: [0, 0],
  soft: [1, 1],
  super: [0, 0],
  try: [1, 1],
  fail: [1, 1],
  label: [2, 2],
  hide: [1, 1],
  explain: [2, 2],
  context: [2, 2],
  recover: [2, 2],
  expect: [1, 1],
  same: [1, 1],
  greedy: [2, 2],
  longest: [1, Infinity],
  anyOrder: [1, Infinity],
  located: [1, 1],
  take: [1, 1],
  within: [2, 2],
  latin1: [1, 1],
  kind: [1, 1],
} as const;

/** Only for grammar/std.fex, which describes them. */
const PRIVATE_INTRINSICS = {
  here: [1, 1],
  behind: [1, 1],
  ahead: [1, 1],
  word: [0, 0],
  end: [0, 0],
  judge: [1, 1],
  attempt: [1, 1],
  nest: [3, 3],
  margin: [1, 1],
  deeper: [1, 1],
  aligned: [0, 0],
  matched: [1, 1],
  decoded: [2, 2],
} as const;

export type Intrinsic = keyof typeof PUBLIC_INTRINSICS | keyof typeof PRIVATE_INTRINSICS;

const ONLY_FOR_BYTES = /^(?:take|within|utf8|latin1|varint|[uif]\d+(?:[bl]e)?)$/;
/** They need Unicode, or work on strings. So does `%quoted` with an escape. */
const ONLY_FOR_TEXT = ["ws", "ident", "dashIdent", "string", "near", "url", "trim", "lines", "indented", "nextLine"];
/** The rules that name no character. */
const ALSO_FOR_TOKENS = ["eof", "bounded", "until", "balanced", "list", "lazy"];

const LIBRARY_PATH = "fex:std.fex";

let cached: Unit | undefined;

/** Read on first use, and never changed. */
function library(): Unit {
  if (!cached) {
    const [file, problems] = [sourceFile(LIBRARY_PATH, LIBRARY), new Problems()];
    const unit = newUnit(file, readSyntax(file, problems), problems);
    for (const definition of unit.definitions) unit.scope.set(definition.syntax.name.text, definition);
    cached = unit;
  }
  return cached;
}

export function isLibrary(file: SourceFile): boolean {
  return file === cached?.file;
}

export function isIntrinsic(name: string, user: SourceFile): name is Intrinsic {
  return Object.hasOwn(PUBLIC_INTRINSICS, name) || (isLibrary(user) && Object.hasOwn(PRIVATE_INTRINSICS, name));
}

function offeredRules(): Definition[] {
  return library().definitions.filter(({ syntax }) => /^[a-z]/.test(syntax.name.text));
}

export function libraryRule(name: string, arity: number): Definition | undefined {
  return offeredRules().find(({ syntax }) => syntax.name.text === name && syntax.parameters.length === arity);
}

/** `undefined` if there is no such name. */
export function libraryArity(name: string, user: SourceFile): Arity | undefined {
  if (isIntrinsic(name, user)) return { ...PUBLIC_INTRINSICS, ...PRIVATE_INTRINSICS }[name];
  const counts = offeredRules().flatMap(({ syntax }) => (syntax.name.text === name ? [syntax.parameters.length] : []));
  return counts.length > 0 ? [Math.min(...counts), Math.max(...counts)] : undefined;
}

/** The kinds of input on which a name works, given that many arguments. */
export function inputsOf(name: string, arity = 0): InputKind[] {
  if (name === "kind") return ["tokens"];
  if (ONLY_FOR_BYTES.test(name)) return ["bytes"];
  if (ONLY_FOR_TEXT.includes(name) || (name === "quoted" && arity === 3)) return ["text"];
  const isGeneral = Object.hasOwn(PUBLIC_INTRINSICS, name) || ALSO_FOR_TOKENS.includes(name);
  return isGeneral ? ["text", "bytes", "tokens"] : ["text", "bytes"];
}

export function isOffered(name: string, kind: InputKind): boolean {
  return inputsOf(name).includes(kind);
}

/** Those for one kind of input, or else all. */
export function libraryNames(kind?: InputKind): string[] {
  const names = [...Object.keys(PUBLIC_INTRINSICS), ...offeredRules().map(({ syntax }) => syntax.name.text)];
  return kind ? names.filter((name) => isOffered(name, kind)) : names;
}
