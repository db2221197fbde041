/** Makes a failing example small. */
import type { Span } from "../../src/ir/source.js";
import { syntaxChildren, type Syntax } from "../../src/syntax/tree.js";
import { nodesOf, readGrammar } from "../reference/grammar.js";
import type { TextFile } from "../support/folder.js";

export interface Example {
  files: TextFile[];
  input: string;
}

const MAX_ATTEMPTS = 600;

/** An example for which `stillFails` throws counts as one that does not fail. */
export async function shrink(example: Example, stillFails: (example: Example) => Promise<boolean>): Promise<Example> {
  let attempts = 0;
  for (let hasShrunk = true; hasShrunk;) {
    hasShrunk = false;
    let candidates = smallerThan(example);
    for (let index = 0; index < candidates.length && attempts++ < MAX_ATTEMPTS; index++) {
      if (!(await stillFails(candidates[index]!).catch(() => false))) continue;
      // The next candidate now has this one's index.
      example = candidates[index--]!;
      candidates = smallerThan(example);
      hasShrunk = true;
    }
  }
  return example;
}

function smallerThan({ files, input }: Example): Example[] {
  const characters = [...input];
  const inputs = characters.flatMap((_, at) => [characters.toSpliced(at, 3), characters.toSpliced(at, 1)]);
  const grammars = files.flatMap((file, index) =>
    smallerTexts(file).map((text) => files.with(index, { ...file, text })),
  );
  return [
    ...grammars.map((smaller) => ({ files: smaller, input })),
    ...inputs.map((rest) => ({ files, input: rest.join("") })),
  ];
}

function smallerTexts({ name, text }: TextFile): string[] {
  const { rules } = readGrammar([
    { name, text: text.replace(/^(import|#extends) .*/gm, (line) => " ".repeat(line.length)) },
  ]).root.syntax;
  const source = ({ start, end }: Span) => text.slice(start, end);
  const replace = ({ start, end }: Span, by: string) => text.slice(0, start) + by + text.slice(end);
  const grouped = (node: Syntax) =>
    syntaxChildren(node).length === 0 && node.kind !== "predicate" ? source(node) : `(${source(node)})`;

  const inNode = (node: Syntax): string[] => {
    const texts = [...syntaxChildren(node).map(grouped), '"a"'].map((by) => replace(node, by));
    if (node.kind === "choice") {
      const alternatives = node.alternatives.map(
        ({ level, body }) => (level ? `#${level} ` : "") + (body.kind === "choice" ? grouped(body) : source(body)),
      );
      texts.push(...alternatives.map((_, index) => replace(node, alternatives.toSpliced(index, 1).join(" / "))));
    }
    if (node.kind === "sequence") {
      const last = node.items.at(-1)!;
      texts.push(replace({ start: last.end, end: node.end }, ""), ...node.items.map((item) => replace(item, "")));
    }
    return texts;
  };
  const texts = [
    ...rules.map(({ start, end }) => replace({ start, end: end + 1 }, "")),
    ...rules.flatMap(({ body }) => nodesOf(body).flatMap(inNode)),
    ...[...text.matchAll(/#memo |#token | "name \d+"|, v\d+|v\d+:|^(#state|#options|\{|import).*\n/gm)].map(
      ({ 0: found, index }) => replace({ start: index, end: index + found.length }, ""),
    ),
    text.replace(/\((\([^()]*\))\)/g, "$1").replace(/(?<=\S) {2,}/g, " "),
  ];
  return [...new Set(texts)].filter((smaller) => smaller.length < text.length);
}

export function describeExample({ files, input }: Example): string {
  const grammar = files.map(({ name, text }, index) => (index > 0 ? `@ ${name}\n${text}` : text)).join("");
  return `${grammar.trimEnd()}\ninput: ${JSON.stringify(input)}`;
}
