/** Whatever the text of a grammar, the compiler gives a parser or a GrammarError, and does not hang. `analyze` never throws. */
import { test } from "vitest";
import { analyze, compileSync, GrammarError } from "../../src/node/index.js";
import { kindOf, readGrammar } from "../reference/index.js";
import { mutatedGrammar, TOKEN } from "./mutate.js";
import { buildParser, withoutHanging } from "./parsers.js";
import { Random } from "./random.js";
import { forSeeds, TIMEOUT } from "./seeds.js";
import { asInput } from "./units.js";

async function faultOf(name: string, text: string): Promise<string | undefined> {
  let analysis: ReturnType<typeof analyze> | undefined;
  try {
    analysis = withoutHanging(() => analyze(text, { filename: name }));
    withoutHanging(() => compileSync(text, { filename: name, pretty: false }));
    // Without code of its own, a grammar is sure to give a module that runs and a parser that ends.
    if (/\{|->/.test(text)) return undefined;
    const parser = await buildParser([{ name, text }], { by: "js" });
    const kind = kindOf(readGrammar([{ name, text }]));
    for (const input of ["", "a", "ab", "aaa", "(a)", "1,1;", "a b\n c"])
      withoutHanging(() => parser.tryParse(asInput(input, kind)), 3);
    return undefined;
  } catch (error) {
    if (analysis && error instanceof GrammarError) {
      const errors = error.diagnostics.filter(({ severity }) => severity === "error");
      const missed = errors.find(
        ({ formatted }) => !analysis!.diagnostics.some((each) => each.formatted === formatted),
      );
      if (errors.length > 0) return missed && `analyze misses this: ${missed.message}`;
    }
    return (error as Error).stack?.split("\n", 3).join("\n") ?? String(error);
  }
}

async function shrunk(name: string, text: string, fault: string): Promise<string> {
  let tokens: string[] = text.match(TOKEN) ?? [];
  const deadline = Date.now() + 30_000;
  for (const size of [32, 16, 8, 5, 4, 3, 2, 1, 4, 3, 2, 1]) {
    for (let at = tokens.length - size; at >= 0 && Date.now() < deadline; at--) {
      const fewer = tokens.toSpliced(at, size);
      if (fewer.length < tokens.length && (await faultOf(name, fewer.join(""))) === fault) tokens = fewer;
    }
  }
  return tokens.join("");
}

test("a mutated grammar is compiled or refused", { timeout: TIMEOUT }, () =>
  forSeeds(500, async (seed) => {
    const { name, text } = mutatedGrammar(seed, new Random(seed));
    const fault = await faultOf(name, text);
    return fault && `${fault}\n${name}: ${JSON.stringify(await shrunk(name, text, fault))}`;
  }),
);
