/** The formatter's last check: that its output has the tokens, the structure and the comments of its input. */
import type { Span } from "../../ir/source.js";
import { isToken, type Part, type TokenTree } from "./tokens.js";

export interface Entry extends Span {
  text: string;
}

/** What formatting must not change, in order. Code is checked where it is formatted. */
export function outlineOf({ root, tokens }: TokenTree): Entry[] {
  const entries: Entry[] = [];
  let opened = "";
  const add = (part: Part, parent: Part["type"], next: Part | undefined): void => {
    if (!isToken(part)) {
      opened += `${part.type}(`;
      part.children.forEach((child, index) => add(child, part.type, part.children[index + 1]));
      opened += ")";
    } else if (part.type !== ";" && !(part.type === "," && next?.type === "}")) {
      const isCode = part.type === "Code" || part.type === "Type" || parent === "ModuleCode";
      entries.push({ start: part.start, end: part.end, text: opened + (isCode ? part.type : part.text) });
      opened = "";
    }
  };
  add(root, "File", undefined);
  const comments = tokens.flatMap(({ leading, trailing }) => [...leading, ...trailing]);
  return entries.concat(comments.map(({ start, end, text }) => ({ start, end, text: text.replace(/\s+/g, "") })));
}

/** The place in the input. */
export function firstDifference(input: readonly Entry[], output: readonly Entry[]): Span | undefined {
  const changed = input.find(({ text }, index) => text !== output[index]?.text);
  return changed ?? (output.length > input.length ? input.at(-1) : undefined);
}
