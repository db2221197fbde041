import { countUses } from "../analysis/calls.js";
import { analyse } from "../analysis/facts.js";
import { bodyFor, mapRules, type Grammar, type Rule } from "../ir/grammar.js";
import type { OptimizedNode } from "../ir/nodes.js";
import { codesIn, nodeCount, rewriteNode } from "../ir/traverse.js";
import { dropUnusedRules } from "./drop-unused-rules.js";

/** In nodes. A body this small is hardly more than its call. */
const TINY = 2;
/** How many nodes all the copies of one body may add to the grammar. */
const MOST_GROWTH = 12;
/** Engines optimize larger functions late, and start over whenever a rare branch is first taken. */
const LARGEST_CALLER = 120;
/** Each variable of a recursive function costs stack at each level. Inlining a callee on the cycle saves a frame in return. */
const LARGEST_OFF_CYCLE = 8;

/**
 * A = "(" _ B     _ = " "*   =>   A = "(" " "* B
 * A call becomes the body of a rule that is small or rarely called, unless that rule heads a cycle, is memoized or has
 * levels.
 */
export function inlineRules(whole: Grammar<"optimized">): Grammar<"optimized"> {
  const grammar = dropUnusedRules(whole);
  const calls = analyse(grammar).calls;
  const uses = countUses(grammar);
  const pinsMutations = [...grammar.rules.values()].some(({ memo }) => memo) && grammar.dialect.assumesEffects;
  const bodies = new Map<string, OptimizedNode>();
  const candidates = new Map<string, { rule: Rule<"optimized">; size: number }>();
  for (const rule of calls.bottomUp()) {
    let size = nodeCount(rule.body);
    const body = rewriteNode(rule.body, (node) => {
      const callee = node.kind === "call" && candidates.get(node.rule);
      if (!callee || (callee.size > TINY && size + callee.size > LARGEST_CALLER)) return node;
      const growsFrame = calls.isRecursive(rule.name) && !calls.onOneCycle(rule.name, node.rule);
      if (growsFrame && callee.size > LARGEST_OFF_CYCLE) return node;
      size += callee.size - 1;
      return bodyFor(callee.rule, node.args);
    });
    bodies.set(rule.name, body);
    const isWorthIt = size <= TINY || (size - 1) * (uses.get(rule.name)! - 1) <= MOST_GROWTH;
    const needsItsFunction = rule.memo || rule.levels || calls.heads.has(rule.name) || (pinsMutations && mutates(body));
    if (isWorthIt && !needsItsFunction) candidates.set(rule.name, { rule: { ...rule, body }, size });
  }
  return mapRules(grammar, (rule) => ({ ...rule, body: bodies.get(rule.name)! }));
}

/** Such code invalidates the memos from its rule's start on. Inlining it would move that start back. */
function mutates(body: OptimizedNode): boolean {
  return codesIn(body).some(({ facts }) => facts.mayMutate);
}
