import { analyse } from "../analysis/facts.js";
import { mapRules, type Grammar } from "../ir/grammar.js";

/** For `--max-depth`: one rule of each cycle counts how often it is entered within itself. */
export function countDepth(grammar: Grammar<"core">): Grammar<"core"> {
  const heads = [...analyse(grammar).calls.heads];
  return mapRules(grammar, (rule) => {
    const counter = heads.indexOf(rule.name);
    return counter < 0 ? rule : { ...rule, body: { kind: "depth", counter, body: rule.body } };
  });
}
