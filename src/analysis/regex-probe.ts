/**
 * A stream must know whether a regular expression looks at the end of the text that has come. Its probe runs on that text
 * with one character added, and tries the same ways in the same order, so it takes as long. Where the original would look
 * past the end, the probe takes the added character, and all the rest of it then matches nothing.
 */
import { visitRegExpAST, type AST } from "@eslint-community/regexpp";
import { unreachable } from "../ir/unreachable.js";
import { parsePattern } from "./regex.js";

const ANY = "[\\s\\S]";
/** Matches behind the added character. */
const PAST = `(?!${ANY})`;
/** Matches at the added character or behind it, and ends behind it. */
const REACH = `${ANY}?${PAST}`;
/** More than the start of any string in a property such as `\p{RGI_Emoji}`. */
const UNFINISHED_EMOJI = "[\\p{Emoji}\\p{EComp}]{0,16}";

/** A pattern whose match ends behind the added character if the given one looks there. Errs towards that. */
export function regexProbe(source: string, flags: string): string {
  return new ProbeWriter().either(parsePattern(source, flags).alternatives);
}

class ProbeWriter {
  /** The probe has groups of its own, so all are named. A group that is written twice has a new name each time. */
  readonly #names = new Map<AST.Node, string>();
  #count = 0;

  either(alternatives: AST.Alternative[], write = this.#probe): string {
    return alternatives.map(({ elements }) => elements.map(write).join("")).join("|");
  }

  readonly #probe = (element: AST.Element): string => {
    switch (element.type) {
      case "Quantifier": {
        const { element: inner, min, max, greedy } = element;
        if (max < Infinity || !greedy || !isOneCharacter(inner)) return this.#nest(element, this.#probe);
        // Engines run a loop over a plain class without a stack.
        return `${min > 0 ? `${this.#probe(inner)}{${min}}` : ""}${this.#plain(inner)}*(?:${ANY}${PAST})?`;
      }
      case "Group":
      case "CapturingGroup":
        return this.#nest(element, this.#probe);
      case "Assertion":
        return this.#assertion(element);
      case "Backreference": {
        const whole = `${this.#plain(element)}(?=${ANY})`;
        return `(?:${PAST}|${whole}|(?!${whole})${this.#startOfCapture(element)}${REACH})`;
      }
      case "Character":
      case "CharacterSet":
      case "CharacterClass":
      case "ExpressionCharacterClass": {
        const starts = this.#startsOfStrings(element).map((start) => `${start}${REACH}|`);
        return `(?:${starts.join("")}${REACH}|${this.#plain(element)})`;
      }
      default:
        return unreachable(element);
    }
  };

  /** As it was written, but for the names of groups. */
  readonly #plain = (element: AST.Element): string => {
    if (element.type === "Backreference") {
      const names = groupsOf(element).flatMap((group) => this.#names.get(group) ?? []);
      return `(?:${names.map((name) => `\\k<${name}>`).join("")})`;
    }
    // Without the flag `u`, what `\1` and `\k` mean depends on the groups.
    if (element.type === "Character" && /^\\[\dk]/.test(element.raw))
      return `\\x${element.value.toString(16).padStart(2, "0")}`;
    return element.type === "Quantifier" || "alternatives" in element ? this.#nest(element, this.#plain) : element.raw;
  };

  #nest(
    element: AST.Quantifier | AST.Group | AST.CapturingGroup | AST.LookaroundAssertion,
    write: (element: AST.Element) => string,
  ): string {
    if (element.type === "Quantifier")
      return `(?:${write(element.element)})${element.raw.slice(element.element.raw.length)}`;
    const { type, raw, start, alternatives } = element;
    const opening =
      type === "CapturingGroup" ? `(?<${this.#name(element)}>` : raw.slice(0, alternatives[0]!.start - start);
    return `${opening}${this.either(alternatives, write)})`;
  }

  #name(group: AST.Node): string {
    return this.#names.set(group, `g${this.#count++}`).get(group)!;
  }

  #assertion(assertion: AST.Assertion): string {
    if (assertion.kind === "lookahead") {
      const name = this.#name(assertion);
      const ahead = `(?=(?<${name}>${this.either(assertion.alternatives)}))`;
      const reaching = `\\k<${name}>${PAST}`;
      return assertion.negate ? `(?:${ahead}${reaching}|${this.#plain(assertion)})` : `${ahead}(?:${reaching})?`;
    }
    const kinds = nodesOf(assertion).flatMap((node) => (node.type === "Assertion" ? node.kind : []));
    const sight = kinds.includes("lookahead")
      ? `${ANY}*`
      : kinds.includes("word") || kinds.includes("end")
        ? REACH
        : PAST;
    return `(?:${sight}|${this.#plain(assertion)})`;
  }

  /** Matches at least each text with which what the group captured may start. */
  #startOfCapture(reference: AST.Backreference): string {
    const nodes = groupsOf(reference).flatMap(nodesOf);
    if (nodes.some((node) => node.type === "Backreference" || isString(node))) return `${ANY}*`;
    const characters = nodes
      .filter(isOneCharacter)
      .filter(({ parent }) => /^(?:Alternative|Quantifier)$/.test(parent.type));
    const repeats = nodes.some((node) => node.type === "Quantifier" && node.max > 1);
    return `(?:(?=${characters.map(this.#plain).join("|")})${ANY}){0,${repeats ? "" : characters.length}}`;
  }

  /** For a class that holds strings: what matches the start of one, if the text ends within it. */
  #startsOfStrings(element: AST.Element): string[] {
    return nodesOf(element)
      .filter(isString)
      .map((node) =>
        node.type === "StringAlternative"
          ? node.elements.slice(0, -1).reduceRight((rest, { value }) => `(?:\\u{${value.toString(16)}}${rest})?`, "")
          : UNFINISHED_EMOJI,
      );
  }
}

function nodesOf(root: AST.Node): AST.Node[] {
  const nodes: AST.Node[] = [];
  const note = (node: AST.Node): void => void nodes.push(node);
  visitRegExpAST(root, {
    onAssertionEnter: note,
    onBackreferenceEnter: note,
    onCharacterEnter: note,
    onCharacterClassEnter: note,
    onCharacterSetEnter: note,
    onExpressionCharacterClassEnter: note,
    onQuantifierEnter: note,
    onStringAlternativeEnter: note,
  });
  return nodes;
}

function groupsOf({ resolved }: AST.Backreference): AST.CapturingGroup[] {
  return [resolved].flat();
}

/** With the flag `v`, a class may hold strings. */
function isString(node: AST.Node): boolean {
  return node.type === "StringAlternative" || ("strings" in node && node.strings);
}

function isOneCharacter(node: AST.Node): node is AST.Element {
  return /^(?:Expression)?Character(?:Class|Set)?$/.test(node.type) && !nodesOf(node).some(isString);
}
