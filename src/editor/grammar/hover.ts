import { textAt, type Place, type Span } from "../../ir/source.js";
import { stating, withReplaced } from "../../resolve/lookup.js";
import { labelledIn, type Definition } from "../../resolve/unit.js";
import type { Name } from "../../syntax/tree.js";
import { ruleComments } from "../../syntax/rule-comments.js";
import { ruleAt, type GrammarDocument } from "./document.js";
import { ATTRIBUTE_HELP, LIBRARY_HELP, usageOf, type Help } from "./help.js";
import { occurrenceAt, type Occurrence } from "./occurrences.js";

export interface Description {
  /** As code, such as `Sum -> number`. */
  signature: string;
  /** Plain text, in which backticks may mark code. It may be empty. */
  description: string;
}

export interface Hover extends Span, Description {
  /** Set where a type checker could tell more: the name in the definition, and the signature up to its type. */
  inferred?: { name: Place; lead: string; isRule: boolean };
}

/** A type of which the compiler knows only a part. */
const INCOMPLETE = /\bunknown\b|\b(?:Rules|Nodes)\[/;

export function hoverAt(document: GrammarDocument, offset: number): Hover | undefined {
  const occurrence = occurrenceAt(document, offset);
  if (!occurrence) return attributeAt(document, offset);
  const { kind, name, place, rule, target } = occurrence;
  const { start, end } = place;
  if (kind === "library") return helpHover(document, LIBRARY_HELP.get(`%${name}`), { start: start - 1, end });
  if (!target) return undefined;
  if (!rule && kind !== "label") return { start, end, signature: name, description: roleOf(document, occurrence) };
  const declared = rule && declaredType(rule);
  const type = declared ?? document.typeOf(rule?.syntax.name ?? labelOf(document, target));
  const lead = rule ? `${headOf(rule)} -> ` : `${name}: `;
  return {
    start,
    end,
    signature: lead + (type ?? "unknown"),
    description: rule ? commentOf(rule) : "",
    ...(!declared && INCOMPLETE.test(type ?? "unknown") && { inferred: { name: target, lead, isRule: !!rule } }),
  };
}

/** A rule's head and its comment. */
export function describeRule(document: GrammarDocument, rule: Definition): Description {
  const type = declaredType(rule) ?? document.typeOf(rule.syntax.name);
  const signature = headOf(rule) + (type && type !== "unknown" ? ` -> ${type}` : "");
  return { signature, description: commentOf(rule) };
}

function declaredType(rule: Definition): string | undefined {
  return stating(rule, ({ type }) => type)[0]?.text;
}

function headOf({ syntax: { attributes, name, parameters, displayName } }: Definition): string {
  return [
    ...attributes.map((attribute) => `#${attribute.name}`),
    name.text + (parameters.length > 0 ? `<${parameters.map(({ text }) => text).join(", ")}>` : ""),
    ...(displayName === null ? [] : [JSON.stringify(displayName)]),
  ].join(" ");
}

const comments = new WeakMap<object, string[]>();

/** An override without a comment keeps the base's. */
function commentOf(rule: Definition): string {
  for (const { unit, syntax } of withReplaced(rule)) {
    if (!comments.has(unit)) comments.set(unit, ruleComments(unit.file.text, unit.syntax));
    const comment = comments.get(unit)![unit.syntax.rules.indexOf(syntax)];
    if (comment) return comment;
  }
  return "";
}

function labelOf(document: GrammarDocument, target: Place): Name {
  return labelledIn(ruleAt(document.unit, target.start)!.syntax.body).find(({ label }) => label.start === target.start)!
    .label;
}

function roleOf(document: GrammarDocument, { kind, name, target }: Occurrence): string {
  if (kind === "parameter")
    return `A parameter of the template \`${ruleAt(document.unit, target!.start)!.syntax.name.text}\`.`;
  const { imports } = document.inspection.units.find(({ file }) => file === target!.file)!.syntax;
  const { path } = imports.find(({ bindings }) => bindings.some(({ local }) => local.text === name))!;
  return `The rules of ${textAt({ ...path, file: target!.file })}.`;
}

function attributeAt(document: GrammarDocument, offset: number): Hover | undefined {
  const { kind, text, start, end } = document.tree.nodeAt(offset);
  return kind === "token" ? helpHover(document, ATTRIBUTE_HELP.get(text), { start, end }) : undefined;
}

function helpHover({ input }: GrammarDocument, help: Help | undefined, span: Span): Hover | undefined {
  return help && { ...span, signature: usageOf(help, input), description: help.description };
}
