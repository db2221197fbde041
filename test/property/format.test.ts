/** However a grammar is spaced and commented, formatting keeps its meaning and its comments, and is idempotent. */
import peggy from "peggy";
import { format } from "prettier";
import { expect, test } from "vitest";
import { GrammarError } from "../../src/ir/diagnostics.js";
import plugin from "../../src/node/prettier.js";
import { leavesOf, meaningOf } from "../format/meaning.js";
import { CASE_FILES } from "../support/case-files.js";
import type { TextFile } from "../support/folder.js";
import { featuresFor, FEX_FEATURES, generateGrammar, PEGGY_FEATURES } from "./generate/index.js";
import { Random } from "./random.js";
import { forSeeds, TIMEOUT } from "./seeds.js";

const WRITTEN = CASE_FILES.flatMap(({ cases }) => cases.flatMap(({ files }) => files)).filter(({ name }) =>
  /\.(fex|peggy|pegjs)$/.test(name),
);

const SPACES = [" ", " ", "  ", "\t", "\n", "\n  ", "\n\n", " \n\n\n    "];

/** Each comment has a number of its own. */
function comment(random: Random, id: number): string {
  return random.pick([
    `/* c${id} */`,
    `/* c${id} } */`,
    `// c${id}\n`,
    `// c${id} = "{  \n`,
    `/* c${id}\n   * more\n   */`,
    `// fex-ignore unused-rule ${id}\n`,
    `/* fex-ignore unreachable ${id} */`,
    random.chance(0.2) ? "// prettier-ignore\n" : `//> "${id}" ==> null\n`,
  ]);
}

function respaced({ name, text }: TextFile, random: Random): string {
  const [spacing, commenting] = [random.pick([0.1, 0.5, 1]), random.pick([0, 0.03, 0.2, 0.7])];
  let id = 0;
  const space = () => (random.chance(0.2) ? "" : random.pick(SPACES));
  const gap = (): string =>
    random.chance(commenting)
      ? `${random.pick(SPACES)}${comment(random, id++)}${gap()}`
      : random.chance(spacing)
        ? space()
        : "";
  const pieces = leavesOf(text, name).map((leaf) => {
    if (leaf.kind !== "token") return leaf.text;
    let rule = leaf.parent;
    while (rule && rule.type !== "Rule") rule = rule.parent;
    const semicolon = rule?.end === leaf.end && random.chance(0.3) ? `${gap()};` : "";
    return leaf.text + semicolon + gap();
  });
  const whole = gap() + pieces.join("");
  return random.chance(0.1) ? whole.replace(/\r?\n/g, "\r\n") : whole;
}

function isTakenByPeggy(text: string): boolean {
  try {
    return Boolean(peggy.parser.parse(text));
  } catch {
    return false;
  }
}

async function faultIn(file: TextFile, random: Random): Promise<string | undefined> {
  const options = {
    filepath: file.name,
    plugins: [plugin],
    printWidth: random.pick([20, 40, 80, 120]),
    tabWidth: random.pick([2, 2, 4]),
    useTabs: random.chance(0.1),
    semi: random.chance(0.9),
    singleQuote: random.chance(0.2),
  };
  const text = respaced(file, random);
  let formatted = "";
  try {
    formatted = await format(text, options);
    expect(meaningOf(formatted, file.name)).toEqual(meaningOf(text, file.name));
    expect(await format(formatted, options)).toBe(formatted);
    if (!file.name.endsWith(".fex") && isTakenByPeggy(text)) peggy.parser.parse(formatted);
    return undefined;
  } catch (error) {
    const { cause, message, actual, expected } = error as Error & { actual?: unknown; expected?: unknown };
    // Some cases are about errors.
    if (
      !formatted &&
      cause instanceof GrammarError &&
      cause.diagnostics[0]!.code === "syntax" &&
      WRITTEN.includes(file)
    )
      return undefined;
    return [message, text, formatted, JSON.stringify(actual), JSON.stringify(expected)].join("\n--------\n");
  }
}

for (const [dialect, features] of [
  ["fex", FEX_FEATURES],
  ["peggy", PEGGY_FEATURES],
] as const) {
  test(`generated .${dialect} grammars`, { timeout: TIMEOUT }, () =>
    forSeeds(10, (seed) => {
      const random = new Random(seed);
      return faultIn(random.pick(generateGrammar(random, featuresFor(seed, random, features), dialect)), random);
    }),
  );
}

const WITH_INPUT = WRITTEN.filter(({ text }) => text.includes("#input"));

test("those for bytes and tokens", { timeout: TIMEOUT }, () =>
  forSeeds(15, (seed) => faultIn(WITH_INPUT[(seed * 101) % WITH_INPUT.length]!, new Random(seed))),
);

test("the grammars of the cases", { timeout: TIMEOUT }, () =>
  forSeeds(40, (seed) => faultIn(WRITTEN[(seed * 101) % WRITTEN.length]!, new Random(seed))),
);
