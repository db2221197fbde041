import type { Analysis } from "../analysis/facts.js";
import { reachable } from "../analysis/graph.js";
import { SkipContexts } from "../analysis/skip-contexts.js";
import type { Problems } from "../ir/diagnostics.js";
import { ruleNamed, type Grammar, type Rule } from "../ir/grammar.js";
import { isOneOf } from "../ir/kinds.js";
import type { SurfaceNode } from "../ir/nodes.js";
import { textAt, type Place, type SourceFile } from "../ir/source.js";
import { childrenOf, descendants } from "../ir/traverse.js";
import { Openings, type Prefix } from "./openings.js";

interface Wording {
  problem: string;
  taken: string;
  fix: string;
}

const LINE_END = {
  problem: "finds a line end",
  taken: "them",
  fix: "Skip only what stands within a line, such as %spaces.",
};
const SPACE = { problem: "finds a space", taken: "them", fix: "Leave it out, or put it inside a token." };
const TOKEN = { ...SPACE, problem: "matches", taken: "its text" };

/** The scanners that are of no use where the skip rule takes all of these characters, though they may match others. */
const NEEDS = new Map<string, [characters: string, wording: Wording]>([
  ...["%newline", "%eol", "%lines", "%indented", "%nextLine"].map((name): [string, [string, Wording]] => [
    name,
    ["\n", LINE_END],
  ]),
  ["%spaces", [" \t", SPACE]],
  ["%ws", [" \t\n", SPACE]],
]);

/** `" "` or `%newline` under `#skip Space = %ws` finds nothing left. It is reported only if that is so in every use. */
export function warnOfSkippedTokens(analysis: Analysis<"surface">, root: SourceFile, problems: Problems): void {
  const contexts = new SkipContexts(analysis.grammar, root);
  if (contexts.outermost.owner === null) return;
  const judge = new TokenJudge(analysis);
  const verdicts = new Map<string, { place: Place; skip: string | null; wording: Wording | undefined }>();
  const see = (node: SurfaceNode, rule: Rule<"surface">, skip: string | null): void => {
    const { place } = node;
    if (!place || !judge.isToken(node) || rule.origin === "library") return;
    const wording = skip === null ? undefined : judge.verdictOn(node, rule, skip);
    const key = `${place.start} ${place.end} ${place.file.path}`;
    if (!wording || !verdicts.has(key)) verdicts.set(key, { place, skip, wording });
  };
  contexts.visit(see, true);
  for (const { place, skip, wording } of verdicts.values()) {
    if (!wording) continue;
    const taker = ruleNamed(analysis.grammar, skip!).place;
    const message = `This never ${wording.problem}, because "${textAt(taker)}" skips ${wording.taken} first. ${wording.fix}`;
    problems.report("unreachable", message, place, { message: "This is what is skipped.", place: taker });
  }
}

class TokenJudge {
  readonly #analysis: Analysis<"surface">;
  readonly #openings: Openings;
  readonly #skipped = new Map<string, { prefixes: Prefix[]; rules: Set<string> }>();
  #followed: Set<SurfaceNode> | undefined;

  constructor(analysis: Analysis<"surface">) {
    this.#analysis = analysis;
    this.#openings = new Openings(analysis);
  }

  isToken(node: SurfaceNode): boolean {
    if (node.kind === "call") return NEEDS.has(ruleNamed(this.#analysis.grammar, node.rule).baseName);
    return node.kind === "token" ? node.skipsFirst : isOneOf(node, "literal", "caseless", "class");
  }

  verdictOn(node: SurfaceNode, rule: Rule<"surface">, skip: string): Wording | undefined {
    const { prefixes, rules } = this.#skippedBy(skip);
    const isTaken = (wanted: Prefix): boolean => prefixes.some((prefix) => startsWith(wanted, prefix));
    const inner = node.kind === "token" ? node.body : node;
    const callee = inner.kind === "call" ? ruleNamed(this.#analysis.grammar, inner.rule) : undefined;
    const [characters, wording] = (callee && NEEDS.get(callee.baseName)) ?? [];
    if (characters) {
      // The last token of the input may as well be its end.
      if (callee!.baseName === "%eol" && !(this.#followed ??= followedNodes(this.#analysis)).has(node))
        return undefined;
      return [...characters].every((text) => isTaken({ text, ignoreCase: false })) ? wording : undefined;
    }
    if (callee && rules.has(callee.name) && !this.#analysis.of(node).nullable) return TOKEN;
    const { necessary } = this.#openings.of(node, rule);
    return necessary?.length && necessary.every(isTaken) ? TOKEN : undefined;
  }

  /** The texts at which the skip rule surely advances, and the rules that it tries as a whole. */
  #skippedBy(name: string): { prefixes: Prefix[]; rules: Set<string> } {
    if (!this.#skipped.has(name)) {
      const { grammar } = this.#analysis;
      const skip = ruleNamed(grammar, name);
      const parts = [...reachable([skip.body], (node) => partsOf(node, grammar))];
      this.#skipped.set(name, {
        prefixes: parts.flatMap((part) => this.#openings.of(part, skip).sufficient),
        rules: new Set([name, ...parts.flatMap((part) => (part.kind === "call" ? part.rule : []))]),
      });
    }
    return this.#skipped.get(name)!;
  }
}

/** The expressions of which each, if it matches, is a match of the node. */
function partsOf(node: SurfaceNode, grammar: Grammar<"surface">): SurfaceNode[] {
  if (node.kind === "call") return [ruleNamed(grammar, node.rule).body];
  if (node.kind === "repeat") return node.min === 0 || node.min === 1 ? [node.body] : [];
  return isOneOf(node, "choice", "token", "text", "note") ? childrenOf(node) : [];
}

function startsWith(whole: Prefix, start: Prefix): boolean {
  if (start.ignoreCase) return whole.text.toLowerCase().startsWith(start.text.toLowerCase());
  return whole.text.startsWith(start.text) && !(whole.ignoreCase && /[a-z\x80-\uffff]/i.test(start.text));
}

/** The expressions after which more input is meant to come. */
function followedNodes(analysis: Analysis<"surface">): Set<SurfaceNode> {
  const { grammar } = analysis;
  const leaders = [...grammar.rules.values()].flatMap(({ body }) =>
    descendants(body).flatMap((node) => {
      if (node.kind === "repeat") return node.max === 1 ? [] : childrenOf(node);
      if (node.kind !== "sequence") return [];
      const last = node.items.findLastIndex((item) => analysis.of(item).first.some((unit) => unit > 0));
      return node.items.slice(0, Math.max(last, 0));
    }),
  );
  return reachable(leaders, (node) => (node.kind === "call" ? [ruleNamed(grammar, node.rule).body] : childrenOf(node)));
}
