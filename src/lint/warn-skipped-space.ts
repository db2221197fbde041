import type { Analysis } from "../analysis/facts.js";
import { visitWithSkip } from "../analysis/skip-contexts.js";
import type { Problems } from "../ir/diagnostics.js";
import { ruleNamed, type Rule } from "../ir/grammar.js";
import type { Node } from "../ir/nodes.js";
import { textAt, type Place, type SourceFile } from "../ir/source.js";
import { Openings } from "./openings.js";

/** The scanners that a skip rule starves by taking all of these characters. */
const NEEDS = [
  {
    scanners: /^%(newline|lines|indented|nextLine)\b/,
    characters: "\n",
    what: "a line end",
    fix: "Skip only what stands within a line, such as %spaces.",
  },
  { scanners: /^%spaces\b/, characters: " \t", what: "a space", fix: "Leave it out, or put it inside a token." },
  { scanners: /^%ws\b/, characters: " \t\n", what: "a space", fix: "Leave it out, or put it inside a token." },
];

type Need = (typeof NEEDS)[number];

/** `%newline` under `#skip Space = %ws` finds no line end left. It is reported only if that is so in every use. */
export function warnOfSkippedSpace(analysis: Analysis, root: SourceFile, problems: Problems): void {
  const { grammar } = analysis;
  const needOf = (name: string): Need | undefined => NEEDS.find(({ scanners }) => scanners.test(name));
  if (![...grammar.rules.keys()].some(needOf)) return;
  const openings = new Openings(analysis);
  const takes = (skip: Rule, character: string): boolean =>
    openings.of(skip.body, skip).sufficient.some(({ text }) => text === character);
  const verdicts = new Map<string, { place: Place; need: Need; thief: Rule | undefined }>();
  visitWithSkip(grammar, root, (node, { origin }, skip) => {
    const { place } = node;
    const need = needOf(calleeOf(node));
    if (!place || origin === "library" || !need) return;
    const rule = skip === undefined ? undefined : ruleNamed(grammar, skip);
    const thief = rule && [...need.characters].every((character) => takes(rule, character)) ? rule : undefined;
    const key = `${place.start} ${place.file.path}`;
    if (!thief || !verdicts.has(key)) verdicts.set(key, { place, need, thief });
  });
  for (const { place, need, thief } of verdicts.values()) {
    if (!thief) continue;
    const message = `This never finds ${need.what}, because "${textAt(thief.place)}" skips them first. ${need.fix}`;
    problems.report("unreachable", message, place, { message: "This is what is skipped.", place: thief.place });
  }
}

function calleeOf(node: Node): string {
  const inner = node.kind === "token" ? node.body : node;
  return inner.kind === "call" ? inner.rule : "";
}
