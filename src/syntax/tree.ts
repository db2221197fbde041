/** The syntax tree: a grammar file as it was written. `grammar/fex.fex` builds it. */
import type { Level } from "../ir/nodes.js";
import type { Span } from "../ir/source.js";
import { unreachable } from "../ir/unreachable.js";

export interface Name extends Span {
  text: string;
}

/** The text between a block's braces, or that of a `-> Type`. */
export type Snippet = Name;

export interface FileSyntax {
  /** The specifier after `#extends`. */
  base: Name | null;
  imports: ImportSyntax[];
  moduleCode: Snippet | null;
  perParseCode: Snippet | null;
  input: InputSyntax | null;
  options: Snippet | null;
  state: Snippet | null;
  nodes: FixedField[] | null;
  rules: RuleSyntax[];
  /** Where a rule should stand, and the text has a syntax error. */
  unreadable: Span[];
}

export interface ImportSyntax extends Span {
  path: Name;
  /** `imported` is a rule's name, `*` for a namespace, or `default` for the file's first rule. */
  bindings: { imported: Name; local: Name }[];
}

/** What follows `#input`. Only tokens have a `type`, and `fields`: the text between the braces of their object. */
export interface InputSyntax extends Span {
  kind: "bytes" | "tokens";
  type: Snippet | null;
  fields: Snippet | null;
}

/** One entry of `#nodes`. Without a name, the field is left out. */
export interface FixedField extends Span {
  field: "type" | "start" | "end";
  name: string | null;
}

export interface Attribute extends Span {
  name:
    | "start"
    | "token"
    | "skip"
    | "word"
    | "memo"
    | "pure"
    | "effects"
    | "complete"
    | "comment"
    | "override"
    | "highlight";
  /** For `#complete({ … })`, the text between the braces. */
  argument: Snippet | null;
  /** For `#highlight("…")`. */
  tokenType?: string;
}

export interface RuleSyntax extends Span {
  attributes: Attribute[];
  name: Name;
  parameters: Name[];
  displayName: string | null;
  type: Snippet | null;
  body: Syntax;
}

export interface Alternative {
  level: Level | null;
  body: Syntax;
}

export interface Element extends Span {
  kind: "element";
  label: Name | null;
  pluck: boolean;
  body: Syntax;
}

export interface Cut extends Span {
  kind: "cut";
}

/** In a rule with a syntax error: an item, what ends a sequence, or with none of these, a `/`. */
export interface Piece extends Span {
  item?: Element | Cut;
  code?: Snippet;
  node?: Name;
  fields?: Snippet | null;
}

/** A character, a range, or a property as written: `\p{L}`. */
export type ClassPart = string | [string, string] | { property: string };

export type Bound = Span &
  ({ kind: "number"; value: number } | { kind: "name"; text: string } | { kind: "code"; code: Snippet });

/** Parentheses leave no node. A sequence of one bare element, and a choice of one unmarked alternative, leave none. */
export type Syntax = Span &
  (
    | { kind: "literal"; text: string; ignoreCase: boolean }
    | { kind: "keyword"; text: string; ignoreCase: boolean }
    | { kind: "class"; parts: ClassPart[]; inverted: boolean; ignoreCase: boolean; unicode: boolean }
    | { kind: "any" }
    | { kind: "regex"; source: string; flags: string }
    /** `Name`, `lib.Name` or, with the namespace `%`, `%name`. As an argument it may also name a label. */
    | { kind: "reference"; namespace: string | null; name: string; args: Syntax[] }
    /** Only as a template's argument. */
    | { kind: "number"; value: number }
    /** The scope of its labels. It may end in an action, `code`, or in `=> node { fields }`. */
    | { kind: "sequence"; items: (Element | Cut)[]; code: Snippet | null; node: Name | null; fields: Snippet | null }
    | { kind: "choice"; alternatives: Alternative[] }
    | { kind: "optional"; body: Syntax }
    /** `*`, `+` and `|…|`. A missing bound is no bound; for an exact count, `min` and `max` are one object. */
    | { kind: "repeat"; body: Syntax; min: Bound | null; max: Bound | null; delimiter: Syntax | null }
    | { kind: "text"; body: Syntax }
    | { kind: "lookahead"; negative: boolean; body: Syntax }
    | { kind: "predicate"; negative: boolean; code: Snippet }
    | { kind: "required"; body: Syntax; message: string }
    /** What cannot be read of a rule with a syntax error. `references` are the names in it that may be rules. */
    | { kind: "unreadable"; references: Name[] }
  );

export type SyntaxOf<Kind extends Syntax["kind"]> = Extract<Syntax, { kind: Kind }>;

export function isLibraryUse(node: Syntax, name: string): boolean {
  return node.kind === "reference" && node.namespace === "%" && node.name === name;
}

export function syntaxChildren(node: Syntax): Syntax[] {
  switch (node.kind) {
    case "reference":
      return node.args;
    case "sequence":
      return node.items.flatMap((item) => (item.kind === "element" ? [item.body] : []));
    case "choice":
      return node.alternatives.map((alternative) => alternative.body);
    case "repeat":
      return node.delimiter ? [node.body, node.delimiter] : [node.body];
    case "optional":
    case "text":
    case "lookahead":
    case "required":
      return [node.body];
    case "literal":
    case "keyword":
    case "class":
    case "any":
    case "regex":
    case "number":
    case "predicate":
    case "unreadable":
      return [];
    default:
      return unreachable(node);
  }
}
