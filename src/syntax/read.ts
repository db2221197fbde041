import { tryParse } from "../../generated/reader.js";
import type { Problems } from "../ir/diagnostics.js";
import { placeIn, type SourceFile, type Span } from "../ir/source.js";
import { headOf, withPieces } from "./salvage.js";
import { syntaxChildren, type FileSyntax, type RuleSyntax, type Syntax } from "./tree.js";

const MAX_LENGTH = 4_000_000;
const MAX_NESTING = 200;
const TOO_DEEP = `This is nested too deeply: the limit is ${MAX_NESTING} levels. Move the inner part to a rule of its own.`;

const NOTHING: FileSyntax = {
  base: null,
  imports: [],
  moduleCode: null,
  perParseCode: null,
  input: null,
  options: null,
  state: null,
  nodes: null,
  rules: [],
  unreadable: [],
};

/** Throws `GrammarError` with every syntax error of the file. */
export function readSyntax(file: SourceFile, problems: Problems): FileSyntax {
  const { syntax, isWhole } = read(file, problems);
  return isWhole ? syntax : problems.fail();
}

/** Reports the same errors, and gives what is left. Nothing more is reported of a body that has one. */
export function salvageSyntax(file: SourceFile, problems: Problems): FileSyntax {
  const { syntax } = read(file, problems);
  const salvaged = syntax.unreadable.flatMap((span) => {
    const head = headOf(file, span);
    if (!head) return [];
    problems.mute(placeIn(file, head.body));
    const rule = withPieces(file, head);
    return tooDeepIn(rule.body, 0) ? head : rule;
  });
  return { ...syntax, rules: [...syntax.rules, ...salvaged].sort((a, b) => a.start - b.start) };
}

function read(file: SourceFile, problems: Problems): { syntax: FileSyntax; isWhole: boolean } {
  if (file.text.length > MAX_LENGTH) {
    const message = `This grammar is too long: the limit is ${MAX_LENGTH} characters in a file. Import large code from a module.`;
    problems.report("limit", message, { file, start: 0, end: 0 });
    return { syntax: NOTHING, isWhole: false };
  }
  const result = tryParse(file.text, { peggy: file.dialect.peggySyntax });
  for (const { message, reasons, location, tooDeep } of result.ok ? [] : result.errors) {
    const place = { file, start: location.start.offset, end: location.end.offset };
    if (tooDeep) problems.report("limit", TOO_DEEP, place);
    else problems.report("syntax", [message, ...reasons].join(" "), place);
  }
  const syntax = result.value ?? NOTHING;
  const [rules, unreadable]: [RuleSyntax[], Span[]] = [[], [...syntax.unreadable]];
  for (const rule of syntax.rules) {
    const deep = tooDeepIn(rule.body, 0);
    if (deep) problems.report("limit", TOO_DEEP, { file, start: deep.start, end: deep.start + 1 });
    (deep ? unreadable : rules).push(rule);
  }
  return { syntax: { ...syntax, rules, unreadable }, isWhole: result.ok && unreadable.length === 0 };
}

/** Without such a node, every later stage may recurse over an expression. */
function tooDeepIn(node: Syntax, depth: number): Syntax | undefined {
  if (depth > MAX_NESTING) return node;
  for (const child of syntaxChildren(node)) {
    const deep = tooDeepIn(child, depth + 1);
    if (deep) return deep;
  }
  return undefined;
}
