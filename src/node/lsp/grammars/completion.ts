import { CompletionItemKind as Kind, type CompletionItem, type MarkupKind, type Range } from "vscode-languageserver";
import type { Offer } from "../../../editor/grammar/index.js";
import type { CodeOffer } from "../../typescript/code-service.js";
import { markup } from "../encode.js";

const KINDS: Record<Offer["kind"], Kind> = {
  rule: Kind.Function,
  library: Kind.Function,
  attribute: Kind.Keyword,
  parameter: Kind.TypeParameter,
  label: Kind.Variable,
  namespace: Kind.Module,
  node: Kind.Struct,
  builtin: Kind.Function,
  value: Kind.Value,
};

/** Any other of TypeScript's kinds is a variable. */
const CODE_KINDS: Readonly<Record<string, Kind>> = {
  keyword: Kind.Keyword,
  function: Kind.Function,
  "local function": Kind.Function,
  method: Kind.Method,
  property: Kind.Field,
  getter: Kind.Field,
  class: Kind.Class,
  interface: Kind.Interface,
  type: Kind.Interface,
  enum: Kind.Enum,
  "enum member": Kind.EnumMember,
  module: Kind.Module,
  string: Kind.Value,
};

/** The grammar's own offers, then TypeScript's. Each replaces `range`. */
export function completionItems(
  range: Range,
  offers: readonly Offer[],
  fromCode: readonly CodeOffer[],
  formats: MarkupKind[] | undefined,
): CompletionItem[] {
  const item = (label: string, kind: Kind, sortText: string): CompletionItem => {
    return { label, kind, sortText, textEdit: { range, newText: label } };
  };
  const taken = new Set(offers.map(({ text }) => text));
  return [
    ...offers.map(({ text, kind, signature, description }) => ({
      ...item(text, KINDS[kind], `0${kind === "library" || kind === "builtin" ? 1 : 0}${text}`),
      ...(signature && { detail: signature }),
      ...(description && { documentation: markup(formats, "", description) }),
    })),
    ...fromCode
      .filter(({ text }) => !taken.has(text))
      .map(({ text, kind, sortText }) => item(text, CODE_KINDS[kind] ?? Kind.Variable, `1${sortText}${text}`)),
  ];
}
