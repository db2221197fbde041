import type { Problems } from "../ir/diagnostics.js";
import { ruleNamed, type Rule } from "../ir/grammar.js";
import type { Node } from "../ir/nodes.js";
import { textAt, type Place, type SourceFile } from "../ir/source.js";
import type { Analysis } from "./facts.js";
import { Openings } from "./openings.js";
import { visitWithSkip } from "./skip-contexts.js";

const NEEDS_LINE_END = /^%(newline|lines|indented|nextLine)\b/;

/** `%newline` under `#skip Space = %ws` finds no line end left. It is reported only if that is so in every use. */
export function warnOfSkippedLineEnds(analysis: Analysis, root: SourceFile, problems: Problems): void {
  const { grammar } = analysis;
  if (![...grammar.rules.keys()].some((name) => NEEDS_LINE_END.test(name))) return;
  const openings = new Openings(analysis);
  const takesLineEnds = (skip: Rule): boolean =>
    openings.of(skip.body, skip).sufficient.some(({ text }) => text === "\n");
  const verdicts = new Map<string, { place: Place; thief: Rule | undefined }>();
  visitWithSkip(grammar, root, (node, { origin }, skip) => {
    const { place } = node;
    if (!place || origin === "library" || !NEEDS_LINE_END.test(calleeOf(node))) return;
    const rule = skip === undefined ? undefined : ruleNamed(grammar, skip);
    const thief = rule && takesLineEnds(rule) ? rule : undefined;
    const key = `${place.start} ${place.file.path}`;
    if (!thief || !verdicts.has(key)) verdicts.set(key, { place, thief });
  });
  for (const { place, thief } of verdicts.values()) {
    if (!thief) continue;
    const message =
      `This never finds a line end, because "${textAt(thief.place)}" skips them first. ` +
      "Skip only what stands within a line, such as %spaces.";
    problems.report("unreachable", message, place, { message: "This is what is skipped.", place: thief.place });
  }
}

function calleeOf(node: Node): string {
  const inner = node.kind === "token" ? node.body : node;
  return inner.kind === "call" ? inner.rule : "";
}
