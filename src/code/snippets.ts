/** Code in a grammar is not always a list of statements. Each form is read inside text that makes it one. */
import type { SnippetFacts } from "../ir/code.js";
import { mayBeOutside, type Outline } from "./model.js";
import { parseCode, type CodeError } from "./parse.js";

const FRAMES = {
  statements: ["", ""],
  /** Of `#state`, `#complete` and a node. */
  fields: ["return {", "\n}"],
  /** Of one of a node's fields. */
  value: ["return ", ""],
  /** Of `-> Type`. */
  type: ["type $ = ", ""],
  /** Of `#options`. */
  members: ["type $ = {", "\n}"],
} as const;

export type CodeForm = keyof typeof FRAMES;

export function framed(text: string, form: CodeForm): string {
  return FRAMES[form].join(text);
}

/** From an offset in the framed text to one in the text. */
export function offsetIn(text: string, form: CodeForm, offset: number): number {
  return Math.max(0, Math.min(offset - FRAMES[form][0].length, text.length));
}

/** `outline` is that of the framed text. */
export function snippetFacts(outline: Outline, text: string, form: CodeForm): SnippetFacts {
  const inText = (offset: number): number => offsetIn(text, form, offset);
  return {
    names: outsideNames(outline),
    typeNames: outline.opaque ? outsideNames(outline) : outline.typeNames,
    specifiers: outline.specifiers
      .map(({ start, end, specifier }) => ({ start: inText(start), end: inText(end), specifier }))
      .sort((a, b) => a.start - b.start),
    error: certainError(outline.errors, text, form),
  };
}

/** `errors` are those of the framed text. */
export function certainError(errors: readonly CodeError[], text: string, form: CodeForm): SnippetFacts["error"] {
  const error = errors.find(({ isDoubtful }) => !isDoubtful);
  return error ? { message: error.message, at: offsetIn(text, form, error.at) } : null;
}

export function outsideNames({ operands, typeNames, exportedNames }: Outline): Set<string> {
  const names = new Set([...operands.filter(mayBeOutside).map(({ name }) => name), ...typeNames, ...exportedNames]);
  names.delete("import");
  return names;
}

/** Whether the members of an object type, given without their braces, include one that cannot be left out. */
export function hasRequiredMember(members: string): boolean {
  const [alias] = parseCode(framed(members, "members")).program?.body ?? [];
  if (alias?.type !== "TSTypeAliasDeclaration") return true;
  const type = alias.typeAnnotation;
  if (type.type === "TSMappedType") return !type.optional;
  return (
    type.type !== "TSTypeLiteral" ||
    type.members.some((each) => each.type !== "TSIndexSignature" && !("optional" in each && each.optional))
  );
}
