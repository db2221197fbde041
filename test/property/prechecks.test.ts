/** A scanner, which pre-checks its arguments, does what the plain loop does. The inputs are long enough to fill loop memos. */
import { expect, test } from "vitest";
import type { Parser } from "../../src/core/parser.js";
import { readGrammar } from "../reference/index.js";
import type { TextFile } from "../support/folder.js";
import { difference, withoutStacks } from "./compare.js";
import { featuresFor, FEX_FEATURES, generateGrammar } from "./generate/index.js";
import { inputsFor } from "./inputs.js";
import { buildParser, TooManyCalls, withoutHanging } from "./parsers.js";
import { Random } from "./random.js";
import { forSeeds, TIMEOUT } from "./seeds.js";

/** Each scanner over `Tried`, and its meaning. */
const FORMS = [
  ["%until<Tried> $Tried", "@$(!Tried .)* &Tried @$Tried"],
  ["%until<[a;], Tried> .", "$(Tried / ![a;] .)* [a;]"],
  ['"" %balanced<"(", ")", Tried> / "" .', '"" ("(" @$Inside ")") / "" .\nInside = (Tried / "(" Inside ")" / [^()])*'],
];

/** Around the generated rules, so that attempts read far before they fail. */
const TRIED = ["R0", 'R0+ "<"', '(R0 / [^<])+ "<"', 'R0|2.., .| "<"', '%balanced<"(", ")", R0> "<"'];

/** After "!" the parse succeeds. After "?" it fails where the scanning ends, which only the explainer can tell. */
const START = 'Start = "!" Part* $.* / "?" Part* %fail<"Stopped.">';

function around([root, ...others]: TextFile[], part: string, tried: string): TextFile[] {
  const rules = `${START}\n#token Part = ${part}\nTried = ${tried}\n`;
  return [{ ...root!, text: root!.text.replace(/^(#\w+ )*(Lines|R0)\b/m, (head) => rules + head) }, ...others];
}

function longInput(pieces: string[], random: Random): string {
  const piece = () => random.pick(random.pick([pieces, pieces, ["(", "(", ")", "<", "a"]]));
  return random.several(1, 4, () => (piece() + piece()).slice(0, 8).repeat(random.between(1, 12))).join("");
}

function outcome(parser: Parser, input: string) {
  const result = withoutHanging(() => parser.tryParse(input, { log: [] }));
  if ("value" in result) return result.value;
  const { message, location } = result.errors.at(-1)!;
  return message === "Stopped." ? location.start.offset : "failed inside";
}

/** Code with effects can make a generated grammar exponential, and then there is no verdict. */
function outcomeIfQuick(parser: Parser, input: string) {
  try {
    return outcome(parser, input);
  } catch (error) {
    if (error instanceof TooManyCalls) return undefined;
    throw error;
  }
}

test("scanners agree with plain loops", { timeout: TIMEOUT }, async () => {
  let stops = 0;
  const property = async (seed: number) => {
    const random = new Random(seed);
    const files = generateGrammar(random, featuresFor(seed, random, FEX_FEATURES), "fex");
    const tried = random.pick(TRIED);
    const versions = FORMS[seed % FORMS.length]!.map((part) => around(files, part, tried));
    const scanner = await buildParser(versions[0]!, { by: "js" });
    const loop = await buildParser(versions[1]!, { by: "js", callLimit: 500_000 });
    const pieces = inputsFor(readGrammar(files), random, 20);
    for (const input of random.several(20, 20, () => random.pick(["!", "?"]) + longInput(pieces, random))) {
      const wanted = outcomeIfQuick(loop, input);
      if (wanted === undefined) break;
      if (typeof wanted === "number") stops++;
      const found = difference("outcome", outcome(scanner, input), wanted);
      if (found) return `${versions[0]![0]!.text}\n${JSON.stringify({ input, ...found })}`;
    }
    return undefined;
  };
  await withoutStacks(() => forSeeds(30, property));
  expect(stops).toBeGreaterThan(0);
});
