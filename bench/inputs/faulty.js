/** Long inputs with a fault at the end, for grammars that make the explainer remember or note a lot. */
import { MB } from "../harness/units.js";
import { asRead, fill } from "./random.js";

const withFault = (make, fault) => (size) => asRead(fill(size, make).join("") + fault);

export const FAULTY = {
  assignments: {
    grammar: {
      filename: "assignments.fex",
      source: 'S = (@$E ";")*\nE = T "=" E / O\nO = T ("+" T)*\nT = [a-z]+ / "(" E ")"',
    },
    input: withFault(({ word }) => `${word()}=(${word()}+${word()})+${word()};`, "#"),
    size: 3 * MB,
  },
  "an indented tree": {
    grammar: {
      filename: "tree.fex",
      source: "Tree = %lines<Branch>\nBranch = %ident %indented<Branch> / %ident\n#skip Space = %spaces",
    },
    input: withFault(({ word }) => `${word()}\n  ${word()}\n    ${word()}\n  ${word()}\n`, "#"),
    size: 2 * MB,
  },
  "an unclosed comment": {
    grammar: { filename: "comment.fex", source: 'S = $(!"-->" .)* "-->"' },
    input: withFault(({ words }) => `${words(3, 20)} - `, ""),
    size: 3 * MB,
  },
};
