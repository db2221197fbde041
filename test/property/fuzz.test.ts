/** Whatever the text of a grammar, the compiler gives a parser or a GrammarError, and does not hang. `analyze` never throws. */
import { test } from "vitest";
import { analyze, compileSync, GrammarError } from "../../src/node/index.js";
import { CASE_FILES } from "../support/case-files.js";
import { featuresFor, FEX_FEATURES, generateGrammar } from "./generate/index.js";
import { buildParser, withoutHanging } from "./parsers.js";
import { Random } from "./random.js";
import { forSeeds, TIMEOUT } from "./seeds.js";

const WRITTEN = CASE_FILES.flatMap(({ cases }) => cases.map(({ files }) => files[0]!.text));

const PIECES = [
  ..."()[]{}<>|/\\\"'`~^%#@$&!?*+.,:;=-\n\0\u2028\ud800😀",
  ...'=> -> .. {{ }} /* // "" [] [^] 0 -1 0.5 1e9 99999999999 |0| |2..1| |x| x: S R0 __proto__ \\u{110000} [\\p{Nope}]'.split(
    " ",
  ),
  ..."#left #right #none #atom #token #skip #word #memo #start #pure #effects #state #options import %/(/ %/a*/ %/a/gg".split(
    " ",
  ),
  ..."%eof %rest %reserved %same %fail %try %token %skipping %recover %anyOrder %longest %lines %indented %bounded %near".split(
    " ",
  ),
];

const TOKEN = /"(?:\\.|[^"\\\n])*"|\[[^\]\n]*\]|\{[^{}]*\}|[%#]?\w+|\s+|./gsu;
const isOperand = (token: string) => /^["[%A-Z]./.test(token);

function mutated(text: string, random: Random): string {
  const tokens: string[] = text.match(TOKEN) ?? [""];
  const at = random.below(tokens.length);
  const operands = [...tokens.keys()].filter((index) => isOperand(tokens[index]!));
  // Swapping operands mostly keeps the syntax, and so reaches the later stages.
  if (operands.length > 0 && random.chance(0.6)) {
    const [index, other] = [random.pick(operands), tokens[random.pick(operands)]!];
    const own = tokens[index];
    const forms = [
      other,
      other,
      '""',
      `(${own}?)`,
      `(${own}*)`,
      `(!${own})`,
      `($${own})`,
      `(${other} ${own})`,
      `(${own} / ${other})`,
    ];
    const call = `${random.pick(PIECES.filter((piece) => /^%\w/.test(piece)))}<${random.pick([own, `${own}, ${other}`, `${other}, 1, 2`])}>`;
    return tokens.with(index, random.pick([...forms, call, call])).join("");
  }
  const added = random.pick([
    [],
    [random.pick(PIECES)],
    [` ${random.pick(PIECES)} `],
    tokens.slice(random.below(tokens.length)).slice(0, 5),
  ]);
  return tokens.toSpliced(at, random.pick([0, 0, 1, 1, 4, Infinity]), ...added).join("");
}

async function faultOf(name: string, text: string): Promise<string | undefined> {
  let analysis: ReturnType<typeof analyze> | undefined;
  try {
    analysis = withoutHanging(() => analyze(text, { filename: name }));
    withoutHanging(() => compileSync(text, { filename: name, pretty: false }));
    // Without code of its own, a grammar is sure to give a module that runs and a parser that ends.
    if (/\{|->/.test(text)) return undefined;
    const parser = await buildParser([{ name, text }], { by: "js" });
    for (const input of ["", "a", "ab", "aaa", "(a)", "1,1;", "a b\n c"])
      withoutHanging(() => parser.tryParse(input), 3);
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
    const random = new Random(seed);
    const generated = () => generateGrammar(random, featuresFor(seed, random, FEX_FEATURES), "fex")[0]!.text;
    let text = random.chance(0.7) ? random.pick(WRITTEN) : generated();
    do text = mutated(text, random);
    while (random.chance(0.4));
    const name = random.chance(0.9) ? "grammar.fex" : "grammar.peggy";
    const fault = await faultOf(name, text);
    return fault && `${fault}\n${name}: ${JSON.stringify(await shrunk(name, text, fault))}`;
  }),
);
