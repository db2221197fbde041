/** In a grammar that has errors of its own, some of TypeScript's only follow from those. */
import type { Diagnostic } from "../../ir/diagnostics.js";
import { syntaxBelow } from "../../resolve/unit.js";
import type { RuleSyntax } from "../../syntax/tree.js";
import { ruleAt, type GrammarDocument } from "./document.js";

/** About an unused name or a missing node, which a rule with an error may use or build; or about generated code. */
const MAY_FOLLOW = /\(TS(?:6133|6192|6196|6198)\)$|on type '(?:Nodes|Rules)'|^In the (?:generated code|code for this)/;

/** A value does not have its rule's declared type. */
const MISFIT = /\(TS2344\)$/;

/** Those of `all` that stand by themselves. */
export function independentErrors(document: GrammarDocument, all: readonly Diagnostic[]): Diagnostic[] {
  const ruleOf = ({ location: { source, start } }: Diagnostic): RuleSyntax | undefined => {
    const unit = document.inspection.units.find(({ file }) => file.path === source);
    return unit && ruleAt(unit, start.offset)?.syntax;
  };
  // The types in a template that nothing uses rest on arguments that are made up.
  const unused = new Set<RuleSyntax | undefined>(document.unusedTemplates);
  const found = all.filter((each) => !unused.has(ruleOf(each)));
  const own = document.diagnostics.filter(({ severity }) => severity === "error");
  if (own.length === 0) return found;
  const broken = new Set(own.filter(({ code }) => code === "syntax" || code === "import").map(ruleOf));
  // Before the first rule, an error may have taken declarations with it.
  if (broken.has(undefined)) return [];
  // TypeScript gives code with a syntax error some type, which need not fit the rules that use it.
  const hasBrokenCode = [...broken].some((rule) => syntaxBelow(rule!.body).every(({ kind }) => kind !== "unreadable"));
  const mayFollow = ({ message }: Diagnostic): boolean =>
    MAY_FOLLOW.test(message) || (hasBrokenCode && MISFIT.test(message));
  return found.filter((each) => each.code === "type" && !broken.has(ruleOf(each)) && !mayFollow(each));
}
