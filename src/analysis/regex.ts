import { parseRegExpLiteral, type AST } from "@eslint-community/regexpp";
import { ASCII, CODE_UNITS, difference, fromMembers, membersOf, union, type Ranges } from "../ir/ranges.js";

function parsePattern(source: string, flags: string): AST.Pattern {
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
    const ascii = fromMembers(membersOf(ASCII).filter((code) => atom.test(String.fromCharCode(code))));
    return { nullable: false, first: union(ascii, difference(CODE_UNITS, ASCII)) };
  };
  return ofAlternatives(parsePattern(source, flags).alternatives);
}

/** A pattern that matches wherever the given one might look at the end of the text, and so at more of a stream. */
export function regexReachingEnd(source: string, flags: string): string {
  const end = "(?![^])";
  const ofAlternatives = (alternatives: AST.Alternative[]): string =>
    alternatives.map(({ elements }) => elements.map(ofElement).join("")).join("|");
  const ofElement = (element: AST.Element): string => {
    switch (element.type) {
      case "Quantifier":
        return `(?:${ofElement(element.element)})${element.raw.slice(element.element.raw.length)}`;
      case "Group":
      case "CapturingGroup":
        return `(?:${ofAlternatives(element.alternatives)})`;
      case "Backreference":
        return "[^]*";
      case "Assertion":
        return element.kind === "lookahead" ? `(?:(?:${ofAlternatives(element.alternatives)})${end}|)` : "";
      default:
        return `(?:${element.raw}|${end})`;
    }
  };
  return `(?:${ofAlternatives(parsePattern(source, flags).alternatives)})${end}`;
}
