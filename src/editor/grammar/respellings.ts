/** Slips that are mended by writing a short text otherwise. */
import { closestSpelling } from "../../runtime/errors/spelling.js";
import type { TreeEdit } from "../../runtime/tree/syntax-tree.js";
import { ATTRIBUTE_HELP } from "./help.js";

interface Slip {
  /** In the message. */
  says: RegExp;
  /** In the text, at the error or around it. */
  written: RegExp;
  /** As for `replace`, or made from the two matches. */
  meant: string | ((written: string, said: RegExpExecArray) => string | undefined);
}

const CLASSES: Readonly<Record<string, string>> = { d: "[0-9]", w: "[a-zA-Z0-9_]", s: "[ \\t\\r\\n]" };

const SLIPS: Slip[] = [
  {
    says: /Did you mean "(.+)"\?|again, write (%same<.+>)/,
    written: /%?[\p{ID_Continue}$.]+/gu,
    meant: (_, said) => said[1] ?? said[2],
  },
  { says: /Did you mean '([\p{ID_Continue}$]+)'\?/u, written: /[\p{ID_Continue}$]+/gu, meant: (_, said) => said[1] },
  { says: /Unknown attribute/, written: /#\w+/g, meant: (written) => closestSpelling(written, ATTRIBUTE_HELP.keys()) },
  { says: /Bars hold a count: /, written: /\|/g, meant: "/" },
  { says: /Bars hold a count, and/, written: /\|(\s*[\p{ID_Continue}$]+\s*)\|/gu, meant: "/$1/" },
  { says: /separated by spaces, not commas/, written: /,[ \t]*/g, meant: " " },
  { says: /is defined with "="/, written: /::=|:=|<-|->|=>|==|[←→:]/g, meant: "=" },
  { says: /straight quotes/, written: /[“”„«]([^"“”»\r\n]*)["“”»]/g, meant: '"$1"' },
  { says: /straight quotes/, written: /[‘’]([^'‘’\r\n]*)['‘’]/g, meant: "'$1'" },
  { says: /^A comment (?:starts|is written)/, written: /#|--/g, meant: "//" },
  { says: /^A comment is written/, written: /\(\*(.*?)\*\)/gs, meant: "/*$1*/" },
  { says: /attribute starts with "#"/, written: /@(\w+)/g, meant: "#$1" },
  { says: /^A count stands between/, written: /[{|] *(\d+) *\}/g, meant: "|$1|" },
  { says: /^A count stands between/, written: /[{|] *(\d*) *, *(\d*) *[}|]/g, meant: "|$1..$2|" },
  { says: /Swap the counts/, written: /(\d+)(\s*\.\.\s*)(\d+)/g, meant: "$3$2$1" },
  { says: /cannot hold "-"/, written: /\w+(?:-\w+)+/g, meant: (written) => written.replaceAll("-", "_") },
  {
    says: /^An escape stands in quotes/,
    written: /\\[a-z]/g,
    meant: (written) => CLASSES[written[1]!] ?? `"${written}"`,
  },
  { says: /without angle brackets/, written: /<(\w+)>/g, meant: "$1" },
  { says: /"@" stands before the label/, written: /([\p{ID_Continue}$]+)\s*:\s*@/gu, meant: "@$1:" },
  { says: /^A label is one name/, written: /([$&!])(\p{ID_Continue}+):/gu, meant: "$2:$1" },
  { says: /must follow "\/"\. Remove it/, written: /\s*\//g, meant: "" },
  { says: /regular expression is written/, written: /\/[^/\r\n]+\//g, meant: "%$&" },
  { says: /has no "." before it/, written: /[)}>\]]/g, meant: "" },
];

/** How far a slip may reach on each side of its error. */
const REACH = 200;

/** For an error at this offset. */
export function respellings(text: string, offset: number, message: string): TreeEdit[] {
  const from = Math.max(0, offset - REACH);
  const around = text.slice(from, offset + REACH);
  return SLIPS.flatMap(({ says, written, meant }) => {
    const said = says.exec(message);
    const match =
      said && [...around.matchAll(written)].find(({ 0: { length }, index }) => offset < from + index + length);
    if (!match || from + match.index > offset) return [];
    const [slip, start] = [match[0], from + match.index];
    const mended = typeof meant === "string" ? slip.replace(written, meant) : meant(slip, said);
    return mended === undefined ? [] : { start, end: start + slip.length, text: mended };
  });
}
