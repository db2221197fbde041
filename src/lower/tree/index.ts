import { mapRules, ruleNamed, type Grammar } from "../../ir/grammar.js";
import type { Code, CoreNode } from "../../ir/nodes.js";
import { descendants } from "../../ir/traverse.js";
import { keepSteering } from "../keep-steering.js";
import { markNodes } from "./mark-nodes.js";

/** What the machine that builds trees runs. */
export interface TreePlan {
  grammar: Grammar<"core">;
  /** The first code that steers and has effects. */
  effects: Code | undefined;
  /** Why an edit must parse the whole text again, if it must. */
  reparsesWhole: string | undefined;
}

/** `withTokens` still says where tokens are, and `lowered` is the same grammar with its memos planned. */
export function planTree(withTokens: Grammar<"core">, lowered: Grammar<"core">): TreePlan {
  const memoized = mapRules(withTokens, (rule) => {
    const { memo } = ruleNamed(lowered, rule.name);
    return memo ? { ...rule, memo } : rule;
  });
  const { grammar, codes } = keepSteering(markNodes(memoized));
  const effects = [...codes].find(({ facts }) => facts.effects || facts.hiddenWrite !== null);
  const reader = [...codes].find(({ facts }) => facts.builtins.has("input") || facts.moves);
  const looksBehind = (node: CoreNode): boolean => node.kind === "regex" && /\(\?<[=!]/.test(node.source);
  const behind = [...grammar.rules.values()].find(({ body }) => descendants(body).some(looksBehind));
  const reparsesWhole =
    (effects && `code in ${effects.rule} steers the parse and has effects, or depends on some`) ??
    (reader && `code in ${reader.rule} steers the parse and may read any part of the input`) ??
    (behind && `a regular expression in ${behind.baseName} looks behind`);
  return { grammar, effects, reparsesWhole };
}
