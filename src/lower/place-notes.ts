import { noted } from "../ir/build.js";
import { mapRules, rewrite, type Grammar } from "../ir/grammar.js";
import type { Note } from "../ir/nodes.js";
import type { Extra, Settings } from "../ir/options.js";

const SERVED: Partial<Record<Note["type"], Extra[]>> = {
  rule: ["trace"],
  completion: ["complete"],
  comment: ["comments", "tree"],
};

/** Wraps each body in its rule's notes, and drops the notes that serve only an extra that was not asked for. */
export function placeNotes(grammar: Grammar<"surface">, { extras, coverage }: Settings): Grammar<"surface"> {
  const isWanted = ({ type }: Note): boolean => {
    if (type === "alternative") return extras.includes("trace") && coverage === true;
    return SERVED[type]?.some((extra) => extras.includes(extra)) ?? true;
  };
  const wrapped = mapRules(grammar, (rule) => ({
    ...rule,
    notes: [],
    body: rule.notes.reduce((body, note) => noted(note, body), rule.body),
  }));
  return rewrite(wrapped, (node) => (node.kind === "note" && !isWanted(node.note) ? node.body : node));
}

/** Only a tree needs to know where the tokens were. */
export function dropTokenNotes(grammar: Grammar<"core">): Grammar<"core"> {
  return rewrite(grammar, (node) => (node.kind === "note" && node.note.type === "token" ? node.body : node));
}
