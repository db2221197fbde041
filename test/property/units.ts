/** Generated inputs are strings. For bytes and tokens, each character stands for one. */
import type { InputKind } from "../../src/ir/input.js";
import type { Input } from "../reference/source.js";

/** The tokens that are not their character, with the usual kind of that: words, and texts under another kind. */
const ODD_TOKENS: Record<string, [text: string, type: string]> = {
  é: ["a", "digit"],
  É: ["1", "letter"],
  k: ["ab", "letter"],
  K: ["AB", "upper"],
  s: ["abc", "word"],
  S: ["cab", "letter"],
  ß: [",", "space"],
  z: ["++", "sign"],
  _: ["b1", "word"],
};

const KINDS = { letter: /[a-z]/, upper: /[A-Z]/, digit: /\d/, space: /\s/, sign: /./s };

export const TOKEN_TYPE = "{ text: string; type: string }";

export const TOKEN_CHARACTERS = [..."abcABC0123,;() \n+-*", ...Object.keys(ODD_TOKENS)];

export function tokenOf(character: string) {
  const [text, type] = ODD_TOKENS[character] ?? [
    character,
    Object.keys(KINDS).find((key) => KINDS[key].test(character)),
  ];
  return { text, type };
}

export function asInput(text: string, kind: InputKind): Input {
  if (kind === "text") return text;
  return kind === "bytes" ? new Uint8Array(Buffer.from(text, "latin1")) : text.split("").map(tokenOf);
}
