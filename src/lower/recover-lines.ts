/**
 * Line<%recover<E, Sync>> = … %aligned @%recover<E, Sync>
 *   =>   … (%aligned @%recoverLine<@E &%eol, Sync> / %recoverStray)
 * The item of a block may reach its `%recover` through other rules. Those are copied, since they may have other uses.
 * Text that may follow the block, such as the ")" of `"(" %indented<…> ")"`, is no error of a line.
 */
import { calleesOf } from "../analysis/calls.js";
import type { Analysis } from "../analysis/facts.js";
import { followersOf, StartFinder, type Start } from "../analysis/starts.js";
import { call, choice, classOf, NEVER, noted, repeat, sequence, token } from "../ir/build.js";
import { charSet, regexRanges } from "../ir/char-set.js";
import { ruleNamed, withRules, type Grammar, type Rule } from "../ir/grammar.js";
import { isOneOf } from "../ir/kinds.js";
import type { NodeOf, SurfaceNode } from "../ir/nodes.js";
import { fromMembers, single, union, type Ranges } from "../ir/ranges.js";
import { descendants } from "../ir/traverse.js";

type Recovery = NodeOf<"recover", "surface">;

const [PADDING, LINE_ENDS] = [fromMembers([9, 32]), fromMembers([10, 13])];

export function recoverLines(analysis: Analysis<"surface">): Grammar<"surface"> {
  const { grammar } = analysis;
  const finder = new StartFinder(analysis, union(PADDING, LINE_ENDS));
  const changed: Rule<"surface">[] = [];
  for (const rule of grammar.rules.values()) {
    if (rule.baseName !== "%Line" || rule.body.kind !== "sequence") continue;
    const [guard, aligned, item] = rule.body.items as [SurfaceNode, SurfaceNode, SurfaceNode];
    let stray: Recovery | undefined;
    const copy = (node: SurfaceNode, through: string[]): SurfaceNode => {
      if (node.kind === "recover" && node.sync) {
        const follower = patternOf([
          ...followersOf(rule.name, grammar, finder),
          ...otherTrivia(rule.name, analysis, finder),
        ]);
        stray = { ...node, body: NEVER, sync: NEVER, line: { isStray: true, follower } };
        return { ...node, body: sequence([node.body, lineEnd(follower)], 0), line: { isStray: false, follower } };
      }
      if (isOneOf(node, "note", "try", "commit", "bind", "skipping"))
        return { ...node, body: copy(node.body, through) };
      if (node.kind === "sequence" && node.items.length === 1 && node.keep === 0)
        return { ...node, items: [copy(node.items[0]!, through)] };
      if (node.kind !== "call" || through.includes(node.rule)) return node;
      const callee = ruleNamed(grammar, node.rule);
      const body = callee.growth ? callee.body : copy(callee.body, [...through, node.rule]);
      if (!stray) return node;
      changed.push({ ...callee, name: `${callee.name}[line ${changed.length + 1}]`, body });
      return { ...node, rule: changed.at(-1)!.name };
    };
    const line = sequence([aligned, copy(item, [])]);
    if (stray) changed.push({ ...rule, body: sequence([guard, choice([line, stray])]) });
  }
  return changed.length > 0 ? withRules(grammar, [...grammar.rules.values(), ...changed]) : grammar;
}

/** What follows the block may skip text that the block does not: by another rule, or because the block is in a token. */
function otherTrivia(line: string, { grammar, calls }: Analysis<"surface">, finder: StartFinder): Start[] {
  const nodes = [...grammar.rules.values()].flatMap(({ body }) => descendants(body));
  const inner = nodes.flatMap((node) => (node.kind === "skipping" ? node.skip : []));
  const skips = [...Array.from(grammar.skipRules.values(), (name) => call(name)), ...inner];
  const inTokens = calls.reachableFrom(nodes.flatMap((node) => (node.kind === "token" ? calleesOf(node) : [])));
  const mayDiffer = skips.length > 1 || inner.length > 0 || inTokens.has(line);
  return mayDiffer ? skips.flatMap((skip) => [...finder.of(skip).starts]) : [];
}

function patternOf(starts: Start[]): string | null {
  const unit = (ranges: Ranges): string => `[${regexRanges(ranges, false)}]`;
  const spelled = (text: string): string =>
    text.replace(/[\n\r][^]*/, "").replace(/\W/g, (character) => regexRanges(single(character.charCodeAt(0)), false));
  return (
    [...new Set(starts.map((start) => (typeof start === "string" ? spelled(start) : unit(start))))].join("|") || null
  );
}

/** Matches nothing, if the line ends here or the rest of it may follow the block. */
function lineEnd(follower: string | null): SurfaceNode {
  const padding = token(noted({ type: "hide" }, repeat(classOf(charSet(PADDING)), 0)), false);
  const ending = choice<"surface">([
    classOf(charSet(LINE_ENDS)),
    { kind: "end" },
    ...(follower ? [{ kind: "regex", source: follower, flags: "" } as const] : []),
  ]);
  const body = sequence([padding, token(noted({ type: "name", text: "end of line", library: true }, ending))]);
  return { kind: "lookahead", body, negative: false, behind: false, reported: true };
}
