/** What an editor asks of a grammar has a sound answer for any text, and a rename changes nothing but a name. */
import { test } from "vitest";
import * as services from "../../src/editor/grammar/index.js";
import { occurrencesIn } from "../../src/editor/grammar/occurrences.js";
import { typedModule } from "../../src/editor/grammar/typed-module.js";
import { selectionsAt } from "../../src/editor/selection.js";
import { documentOf, withFileEdits } from "../editor/documents.js";
import { grammarFor, KINDS } from "./generate/index.js";
import { mutatedGrammar } from "./mutate.js";
import { withoutHanging } from "./parsers.js";
import { Random } from "./random.js";
import { forSeeds, TIMEOUT } from "./seeds.js";

function spansFrom(document: services.GrammarDocument, random: Random) {
  const offsets = random.several(3, 3, () => random.below(document.file.text.length + 1));
  const highlights = services.grammarHighlights(document);
  if (highlights.some(({ start }, index) => start < (highlights[index - 1]?.end ?? 0)))
    throw new Error("Tokens overlap.");
  typedModule(document, "./runtime.js");
  return [
    ...highlights,
    ...services.grammarFolds(document),
    ...document.diagnostics.flatMap((each) => services.fixesFor(document, each)).flatMap(({ edits }) => edits),
    ...offsets.flatMap((offset) => [
      { start: services.offersAt(document, offset).start, end: offset },
      ...selectionsAt(document.tree, offset),
      ...[services.hoverAt(document, offset) ?? [], services.definitionAt(document, offset) ?? []].flat(),
      ...services.referencesAt(document, offset, () => []).map(({ place }) => place),
    ]),
  ];
}

test("a mutated grammar gets answers that lie within its text", { timeout: TIMEOUT }, () =>
  forSeeds(150, async (seed) => {
    const random = new Random(seed);
    const { name, text } = mutatedGrammar(seed, random);
    try {
      const spans = withoutHanging(() => spansFrom(documentOf({ [name]: text }), random));
      const stray = spans.find(({ start, end }) => !(0 <= start && start <= end && end <= text.length));
      return stray && `${stray.start}..${stray.end} in ${name}: ${JSON.stringify(text)}`;
    } catch (error) {
      return `${error.stack.split("\n", 3).join("\n")}\n${name}: ${JSON.stringify(text)}`;
    }
  }),
);

/** What the compiler itself has resolved: the rules, what each block of code is given, and the diagnostics. */
function resolved({ values, diagnostics }: services.GrammarDocument) {
  const rules = [...values.grammar.rules.values()].map(({ baseName }) => baseName);
  const params = values.codes.map((code) => code.params.map(({ name }) => name));
  return JSON.stringify([rules, params, diagnostics.map(({ code }) => code)]);
}

test("a rename to a fresh name is never refused, and resolves as before", { timeout: TIMEOUT }, () =>
  forSeeds(40, async (seed) => {
    const random = new Random(seed);
    const generated = grammarFor(seed, random, KINDS[seed % 6] ?? "text");
    const files = Object.fromEntries(generated.map(({ name, text }) => [name, text]));
    const document = documentOf(files);
    const names = occurrencesIn(document).filter(({ kind, target }) => kind !== "library" && target);
    if (names.length === 0 || !document.values) return undefined;
    const { name, place } = random.pick(names);
    const what = `${name} at ${place.start} in ${JSON.stringify(files)}`;
    try {
      const after = documentOf(
        withFileEdits(
          files,
          services.renameAt(document, place.start, "fresh", () => []),
        ),
      );
      return resolved(after).replaceAll("fresh", name) === resolved(document) ? undefined : `It differs: ${what}`;
    } catch (error) {
      return `${error.message} ${what}`;
    }
  }),
);
