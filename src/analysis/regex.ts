import { parseRegExpLiteral, type AST } from "@eslint-community/regexpp";
import { membersMatching } from "../ir/case-folding.js";
import { ASCII, CODE_UNITS, difference, membersOf, union, type Ranges } from "../ir/ranges.js";

export function parsePattern(source: string, flags: string): AST.Pattern {
  return parseRegExpLiteral(`/${source}/${flags}`).pattern;
}

export interface RegexStart {
  nullable: boolean;
  first: Ranges;
}

/** Errs towards nullable, and towards too many first characters. */
export function regexStart(source: string, flags: string): RegexStart {
  const ofAlternatives = (alternatives: AST.Alternative[]): RegexStart => {
    const starts = alternatives.map(({ elements }) => ofSequence(elements));
    return { nullable: starts.some(({ nullable }) => nullable), first: starts.map(({ first }) => first).reduce(union) };
  };
  const ofSequence = (elements: AST.Element[]): RegexStart => {
    let first: Ranges = [];
    for (const start of elements.map(ofElement)) {
      first = union(first, start.first);
      if (!start.nullable) return { nullable: false, first };
    }
    return { nullable: true, first };
  };
  const ofElement = (element: AST.Element): RegexStart => {
    if (element.type === "Assertion") return { nullable: true, first: [] };
    if (element.type === "Backreference") return { nullable: true, first: CODE_UNITS };
    if (element.type === "Quantifier") {
      const start = ofElement(element.element);
      return { ...start, nullable: start.nullable || element.min === 0 };
    }
    if (element.type === "Group" || element.type === "CapturingGroup") {
      const start = ofAlternatives(element.alternatives);
      return element.type === "Group" && element.modifiers ? { ...start, first: CODE_UNITS } : start;
    }
    const atom = new RegExp(element.raw, flags);
    // With the `v` flag a class may hold strings.
    if (flags.includes("v")) return { nullable: atom.test(""), first: CODE_UNITS };
    return { nullable: false, first: union(membersMatching(atom, membersOf(ASCII)), difference(CODE_UNITS, ASCII)) };
  };
  return ofAlternatives(parsePattern(source, flags).alternatives);
}

/** The ASCII characters at which it matches, whatever stands around them. Errs towards too few. */
export function regexSufficient(source: string, flags: string): Ranges {
  // Without assertions, a way that matches one character alone matches it anywhere.
  if (/\(\?<?[=!]|\\[bB]|(?<!\[)\^|\$/.test(source)) return [];
  return membersMatching(new RegExp(`^(?:${source})$`, flags), membersOf(ASCII));
}
