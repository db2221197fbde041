import { alternativesOf, bind, choice, noted, sequence } from "../../ir/build.js";
import type { Problems } from "../../ir/diagnostics.js";
import { mapRules, type Grammar, type Rule } from "../../ir/grammar.js";
import type { Level, SurfaceNode } from "../../ir/nodes.js";
import { descendants } from "../../ir/traverse.js";
import { openTemplates } from "./open-templates.js";
import { withLeftOperand, withRightOperand, type LeftOperand } from "./operands.js";

/**
 * A = A "x" / "y"   =>   A = %fold<"y", %get<left> "x">
 * Direct left recursion and a table of levels both become one loop. Other left recursion is left alone.
 */
export function foldOperators(grammar: Grammar<"surface">, problems: Problems): Grammar<"surface"> {
  return mapRules(grammar, (rule) => {
    const hasLevels = alternativesOf(rule.body).some(({ kind }) => kind === "level");
    if (!hasLevels && !descendants(rule.body).some((node) => node.kind === "call" && node.rule === rule.name))
      return rule;
    const left: LeftOperand = { value: { name: "left" }, start: { name: "start" } };
    const parts = hasLevels ? climb(rule, grammar, left, problems) : baseAndTails(rule, left, problems);
    if (!hasLevels && parts.steps.length === 0) return rule;
    const fold: SurfaceNode = { kind: "fold", seed: choice(parts.seeds), step: choice(parts.steps), left: left.value };
    const body = sequence([bind(left.start, { kind: "position" }), fold]);
    return parts.levels ? { ...rule, body, levels: parts.levels } : { ...rule, body };
  });
}

interface Parts {
  seeds: SurfaceNode[];
  steps: SurfaceNode[];
  levels?: number;
}

/** Parentheses round alternatives change nothing. */
function flattened(node: SurfaceNode): SurfaceNode[] {
  if (node.kind === "note" && node.note.type === "alternative" && node.body.kind === "choice" && !node.body.optional) {
    return flattened(node.body).map((item) => ({ ...noted(node.note, item), place: item.place! }));
  }
  return node.kind === "choice" && !node.optional ? node.items.flatMap(flattened) : [node];
}

function reportAmbiguous(alternative: SurfaceNode, rule: Rule<"surface">, problems: Problems): void {
  const message =
    "This alternative starts and ends with its own rule, so nothing says how a chain of them groups. " +
    "Put it in a level: #left, #right or #none.";
  problems.report("ambiguous-operator", message, alternative.place ?? rule.place);
}

function baseAndTails(rule: Rule<"surface">, left: LeftOperand, problems: Problems): Parts {
  const parts: Parts = { seeds: [], steps: [] };
  for (const alternative of flattened(rule.body)) {
    const step = withLeftOperand(alternative, rule, left);
    if (step && withRightOperand(step, rule, null)) reportAmbiguous(alternative, rule, problems);
    if (step) parts.steps.push(step);
    else parts.seeds.push(alternative);
  }
  return parts;
}

/** Alternatives before the first marker form a level of their own, which has no associativity. */
function levelsOf(rule: Rule<"surface">): { marker: Level | null; alternatives: SurfaceNode[] }[] {
  const levels: ReturnType<typeof levelsOf> = [];
  for (const item of alternativesOf(rule.body)) {
    if (item.kind === "level" || levels.length === 0)
      levels.push({ marker: item.kind === "level" ? item.marker : null, alternatives: [] });
    levels.at(-1)!.alternatives.push(...flattened(item.kind === "level" ? item.body : item));
  }
  return levels;
}

/**
 * Precedence climbing. An operand has taken every operator tighter than its own level, so `maxLevel` keeps the loop
 * from trying those again; for `#none` it also excludes the level itself.
 */
function climb(rule: Rule<"surface">, grammar: Grammar<"surface">, left: LeftOperand, problems: Problems): Parts {
  const levels = levelsOf(rule);
  const [prefixes, atoms, steps]: [SurfaceNode[], SurfaceNode[], SurfaceNode[][]] = [[], [], levels.map(() => [])];
  levels.forEach(({ marker, alternatives }, level) => {
    const holdsOperators = marker !== null && marker !== "atom";
    const opened = alternatives.flatMap((item) =>
      holdsOperators ? flattened(openTemplates(item, rule, grammar)) : item,
    );
    for (const alternative of opened) {
      const step = withLeftOperand(alternative, rule, left);
      if (!step) {
        const prefix = withRightOperand(alternative, rule, level);
        if (prefix) prefixes.push({ kind: "operator", body: prefix, level: null, maxLevel: level - 1 });
        else atoms.push(alternative);
        continue;
      }
      const infix = withRightOperand(step, rule, marker === "right" ? level : level + 1);
      if (infix && !holdsOperators) reportAmbiguous(alternative, rule, problems);
      const maxLevel = marker === "none" ? level - 1 : !infix ? levels.length : marker === "left" ? level : level - 1;
      steps[level]!.push({ kind: "operator", body: infix ?? step, level, maxLevel });
    }
  });
  return { seeds: [...prefixes, ...atoms], steps: steps.reverse().flat(), levels: levels.length };
}
