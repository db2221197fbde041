import type { Analysis } from "../analysis/facts.js";
import { SkipContexts } from "../analysis/skip-contexts.js";
import type { Problems } from "../ir/diagnostics.js";
import { ruleNamed, type Rule } from "../ir/grammar.js";
import { textAt, type Place, type SourceFile } from "../ir/source.js";
import { Openings } from "./openings.js";

/** The scanners that can never match where the skip rule takes all of these characters. */
const NEEDS = [
  {
    scanners: ["%newline", "%lines", "%indented", "%nextLine"],
    characters: "\n",
    what: "a line end",
    fix: "Skip only what stands within a line, such as %spaces.",
  },
  { scanners: ["%spaces"], characters: " \t", what: "a space", fix: "Leave it out, or put it inside a token." },
  { scanners: ["%ws"], characters: " \t\n", what: "a space", fix: "Leave it out, or put it inside a token." },
];

type Need = (typeof NEEDS)[number];

/** `%newline` under `#skip Space = %ws` finds no line end left. It is reported only if that is so in every use. */
export function warnOfSkippedSpace(analysis: Analysis<"surface">, root: SourceFile, problems: Problems): void {
  const { grammar } = analysis;
  const needOf = ({ baseName }: Rule): Need | undefined => NEEDS.find(({ scanners }) => scanners.includes(baseName));
  if (![...grammar.rules.values()].some(needOf)) return;
  const openings = new Openings(analysis);
  const takes = (skip: Rule<"surface">, character: string): boolean =>
    openings.of(skip.body, skip).sufficient.some(({ text }) => text === character);
  const verdicts = new Map<string, { place: Place; need: Need; taker: Rule<"surface"> | undefined }>();
  new SkipContexts(grammar, root).visit((node, { origin }, skip) => {
    const { place } = node;
    const inner = node.kind === "token" ? node.body : node;
    const need = inner.kind === "call" && needOf(ruleNamed(grammar, inner.rule));
    if (!place || origin === "library" || !need) return;
    const rule = skip === null ? undefined : ruleNamed(grammar, skip);
    const taker = rule && [...need.characters].every((character) => takes(rule, character)) ? rule : undefined;
    const key = `${place.start} ${place.file.path}`;
    if (!taker || !verdicts.has(key)) verdicts.set(key, { place, need, taker });
  });
  for (const { place, need, taker } of verdicts.values()) {
    if (!taker) continue;
    const message = `This never finds ${need.what}, because "${textAt(taker.place)}" skips them first. ${need.fix}`;
    problems.report("unreachable", message, place, { message: "This is what is skipped.", place: taker.place });
  }
}
