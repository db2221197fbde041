/** A diagnostic names its fix in words. This makes edits of them. */
import type { Diagnostic } from "../../ir/diagnostics.js";
import type { Span } from "../../ir/source.js";
import { lookUp } from "../../resolve/lookup.js";
import { syntaxBelow } from "../../resolve/unit.js";
import type { TreeEdit } from "../../runtime/tree/syntax-tree.js";
import type { Attribute, RuleSyntax } from "../../syntax/tree.js";
import { trimmed } from "../navigate.js";
import type { EditorTree } from "../parser.js";
import type { GrammarDocument } from "./document.js";
import { respellings } from "./respellings.js";

export interface Fix {
  title: string;
  /** In the document's own file. */
  edits: TreeEdit[];
}

/** The likeliest first. */
export function fixesFor(document: GrammarDocument, diagnostic: Diagnostic): Fix[] {
  const { code, severity, message, location } = diagnostic;
  const { text } = document.file;
  const span = { start: location.start.offset, end: location.end.offset };
  const rule = document.unit.syntax.rules.find(({ start, end }) => start <= span.start && span.start < end);
  const respelled = respellings(text, span.start, message).map((edit) => {
    const title = edit.text.trim() ? `Write ${edit.text.trim()}` : `Remove ${text.slice(edit.start, edit.end).trim()}`;
    return { title, edits: [edit] };
  });
  if (!rule) return respelled;
  const silence = { title: `Silence ${code} in this rule`, edits: [commentAbove(text, rule, `// fex-ignore ${code}`)] };
  return [
    ...respelled,
    ...changesToRule(document, diagnostic, span, rule),
    ...attributesNamed(document, diagnostic, rule),
    ...(severity === "warning" ? [silence] : []),
  ];
}

function insert(at: number, text: string): TreeEdit {
  return { start: at, end: at, text };
}

function changesToRule(document: GrammarDocument, diagnostic: Diagnostic, span: Span, rule: RuleSyntax): Fix[] {
  const { text } = document.file;
  const { code, message, related } = diagnostic;
  if (code === "unused-rule") return [{ title: `Remove ${rule.name.text}`, edits: [removalOf(document.tree, rule)] }];
  if (code === "skip-inside-word") return [{ title: 'Put "$" before it', edits: [insert(span.start, "$")] }];
  if (code === "untyped-cycle") {
    const [head] = /^[^=]*?(?:(["'])(?:\\.|.)*?\1)?(?=\s*=)/.exec(text.slice(rule.name.start, rule.body.start)) ?? [];
    const edit = head && insert(rule.name.start + head.length, " -> unknown");
    return edit ? [{ title: `Declare the type of ${rule.name.text}`, edits: [edit] }] : [];
  }
  const alternatives = alternativesAround(text, rule, span);
  const index = alternatives.findIndex(({ start, end }) => start <= span.start && span.end <= end);
  const own = alternatives[index];
  if (!own) return [];
  if (code === "ambiguous-operator") {
    // A level reaches up to the next marker, so the operands after it need one too.
    const operand = alternatives
      .slice(index + 1)
      .find(({ start, end }) => !text.slice(start, end).includes(rule.name.text));
    const atom =
      operand && !text.slice(rule.start, rule.end).includes("#atom") ? [insert(operand.start, "#atom ")] : [];
    return ["#left", "#right", "#none"].map((level) => {
      return { title: `Put it in a ${level} level`, edits: [insert(own.start, `${level} `), ...atom] };
    });
  }
  if (code !== "unreachable" || !related || !message.startsWith("This alternative")) return [];
  const at = related.location.start.offset;
  const obstacle = alternatives.findIndex(({ start, end }) => start <= at && at < end);
  if (obstacle < 0 || obstacle >= index) return [];
  if (message.includes("Put that one last"))
    return [
      { title: "Put the earlier alternative last", edits: moved(text, alternatives, obstacle, alternatives.length) },
    ];
  return [
    { title: "Move this alternative ahead", edits: moved(text, alternatives, index, obstacle) },
    { title: "Remove this alternative", edits: [{ start: alternatives[index - 1]!.end, end: own.end, text: "" }] },
  ];
}

/** Those of the innermost choice that holds the span in one of them, with any parentheses. */
function alternativesAround(text: string, rule: RuleSyntax, span: Span): Span[] {
  const choice = syntaxBelow(rule.body).findLast(
    (node) =>
      node.kind === "choice" && node.alternatives.some(({ body }) => body.start <= span.start && span.end <= body.end),
  );
  const spans =
    choice?.kind === "choice" ? choice.alternatives.map(({ body }) => withParentheses(text, body, choice)) : [];
  // Where each ends its line, the comment behind it belongs to it.
  const comments = spans.map(({ end }) => /^(?:[ \t]*\/\/.*)?(?=[ \t]*(?:[\r\n]|$))/.exec(text.slice(end))?.[0]);
  return comments.includes(undefined)
    ? spans
    : spans.map(({ start, end }, index) => ({ start, end: end + comments[index]!.length }));
}

function withParentheses(text: string, { start, end }: Span, within: Span): Span {
  const [open] = /\(\s*$/.exec(text.slice(within.start, start)) ?? [];
  const [close] = /^\s*\)/.exec(text.slice(end, within.end)) ?? [];
  return open && close
    ? withParentheses(text, { start: start - open.length, end: end + close.length }, within)
    : { start, end };
}

/** The layout between the alternatives stays where it is. */
function moved(text: string, alternatives: Span[], from: number, to: number): TreeEdit[] {
  const order = alternatives.toSpliced(from, 1).toSpliced(to, 0, alternatives[from]!);
  return alternatives.flatMap(({ start, end }, index) => {
    const next = order[index]!;
    return next.start === start ? [] : { start, end, text: text.slice(next.start, next.end) };
  });
}

/** A rule that has its lines to itself goes with them, and with the comment directly above. */
function removalOf(tree: EditorTree, { start, end }: Span): TreeEdit {
  const { text } = tree;
  const [lineRest] = /^[ \t]*(?:\r\n?|\n|$)/.exec(text.slice(end)) ?? [];
  let from = lineStart(text, start);
  if (lineRest === undefined || text.slice(from, start).trim()) return { start, end, text: "" };
  for (let above; from > 0; from = above) {
    above = lineStart(text, from - (text.endsWith("\r\n", from) ? 2 : 1));
    const leaf = tree.nodeAt(trimmed(text, { start: above, end: from }).end - 1);
    if (leaf.kind !== "comment" || leaf.end <= above) break;
    above = lineStart(text, leaf.start);
    if (text.slice(above, leaf.start).trim()) break;
  }
  return { start: from, end: end + lineRest.length, text: "" };
}

function lineStart(text: string, offset: number): number {
  while (offset > 0 && !"\r\n".includes(text[offset - 1]!)) offset--;
  return offset;
}

function commentAbove(text: string, { start }: Span, comment: string): TreeEdit {
  const indentation = text.slice(lineStart(text, start), start);
  const [lineEnd = "\n"] = /\r\n?|\n/.exec(text) ?? [];
  return insert(start, indentation.trim() ? `${lineEnd}${comment}${lineEnd}` : comment + lineEnd + indentation);
}

/** An attribute that the message advises, for the rule that it names or else for the rule at fault. */
function attributesNamed({ unit }: GrammarDocument, { code, message, related }: Diagnostic, own: RuleSyntax): Fix[] {
  const advised: Partial<Record<Diagnostic["code"], Attribute["name"][]>> = {
    "unused-rule": ["start"],
    "duplicate-rule": message.includes("#override before") ? ["override"] : [],
    "skip-inside-word": ["token"],
    "hidden-effect": ["effects", "pure"],
    exponential: ["memo", "pure"],
  };
  return (advised[code] ?? []).flatMap((attribute) => {
    const advice = [message, related?.message ?? ""].find((each) => each.includes(`#${attribute}`));
    const name = advice && /[Mm]ark "([^"]+)"/.exec(advice)?.[1];
    const named = name ? lookUp(unit, null, name) : undefined;
    const rule = name ? named?.unit === unit && named.syntax : advice && own;
    return rule ? { title: `Mark ${rule.name.text} #${attribute}`, edits: [insert(rule.start, `#${attribute} `)] } : [];
  });
}
