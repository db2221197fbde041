import { positionInFile, type InputIndex, type SourceLocation } from "./location.js";

/** How many characters of a line are shown on each side of the error. */
const FRAME_WINDOW = 60;
/** How far from the error the text is read at all, so that a frame of a huge line costs no more than any other. */
const FRAME_REACH = 1000;

/**
 * Expands tabs, and spells out whatever a terminal would hide, obey or show as a space. Joiners stay: they shape emoji
 * and scripts.
 */
export function visibleText(text: string): string {
  return text.replace(/(?![ \u200c\u200d])[\p{Cc}\p{Cf}\p{Cs}\p{Z}\u2800\u3164\uffa0]/gu, (character) =>
    character === "\t" ? "    " : `<U+${character.codePointAt(0)!.toString(16).toUpperCase().padStart(4, "0")}>`,
  );
}

/** A message may quote the input, so it is made safe too, line by line. */
export function visibleLines(text: string): string {
  // A blank in a message is its author's, since what it quotes has none.
  return text.replace(/[^\p{Zs}]+/gu, (words) => words.split(/\r?\n/).map(visibleText).join("\n"));
}

/** The terminal cells that a text takes: two for an emoji or an East Asian character, none for a combining one. */
export function displayWidth(text: string): number {
  return text
    .replace(/\p{RI}{2}|(?:\p{Emoji}\ufe0f|\p{EPres})(?:\p{EMod}|\u200d\p{ExtPict}\ufe0f?)*/gu, "..")
    .replace(/[\p{Mn}\p{Me}\u1160-\u11ff]|\u200c|\u200d/gu, "")
    .replace(
      /[\u1100-\u115f\u2e80-\ua4cf\uac00-\ud7a3\uf900-\ufaff\ufe30-\ufe6f\uff01-\uff60\uffe0-\uffe6\u{20000}-\u{3ffff}]/gu,
      "..",
    )
    .replace(/./gu, ".").length;
}

export function keepFirstCharacters(text: string, count: number): string {
  const characters = [...text];
  return characters.length > count ? `${characters.slice(0, count).join("")}…` : text;
}

function keepLastCharacters(text: string, count: number): string {
  const characters = [...text];
  return characters.length > count ? `…${characters.slice(-count).join("")}` : text;
}

/**
 * ```text
 *  --> in.txt:2:5
 *   |
 * 1 | let a
 * 2 | let = 1
 *   |     ^
 * 3 | let c
 * ```
 * Only the first line is given for a location that lies outside the text.
 */
export function codeFrame(index: InputIndex | undefined, location: SourceLocation): string {
  const { source, start, end } = location;
  const { line, column } = positionInFile(source, start);
  const heading = ` --> ${source === undefined ? "" : visibleText(`${String(source)}:`)}${line}:${column}`;
  if (!index) return heading;
  if ("frame" in index) return heading + index.frame(location);
  const { text, origin } = index;
  let at = start.offset - origin.offset;
  if (!(at >= 0 && at <= text.length)) return heading;
  // Never part the two halves of a line end or of a surrogate pair.
  if (text[at - 1] === "\r" ? text[at] === "\n" : text.codePointAt(at - 1)! > 0xffff) at--;

  const from = Math.max(at - FRAME_REACH, 0);
  const before = `${from || origin.column > 1 ? "…" : ""}${text.slice(from, at)}`.split(/\r\n?|\n/);
  const [rest, below, ...further] = text.slice(at, at + FRAME_REACH).split(/\r\n?|\n/);
  const head = visibleText(keepLastCharacters(before.pop()!, FRAME_WINDOW));
  const tail = keepFirstCharacters(rest!, FRAME_WINDOW);
  const marked = visibleText(tail.slice(0, Math.max(end.offset - start.offset, 0)));
  const above = before.pop();

  const gutterWidth = `${line + (below || further.length ? 1 : 0)}`.length;
  const row = (label: number | string, content: string): string =>
    `\n${`${label}`.padStart(gutterWidth)} | ${content}`.trimEnd();
  const neighbour = (step: number, content: string): string =>
    row(line + step, visibleText(keepFirstCharacters(content, 2 * FRAME_WINDOW)));
  return (
    heading +
    row("", "") +
    (above === undefined ? "" : neighbour(-1, above)) +
    row(line, head + visibleText(tail)) +
    row("", " ".repeat(displayWidth(head)) + "^".repeat(displayWidth(marked) || 1)) +
    (below || further.length ? neighbour(1, below!) : "")
  );
}
