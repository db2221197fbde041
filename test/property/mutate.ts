/** Grammars as they are while someone types: a written or a generated one, with a few slips. */
import { CASE_FILES } from "../support/case-files.js";
import { grammarFor, KINDS } from "./generate/index.js";
import type { Random } from "./random.js";

const WRITTEN = CASE_FILES.flatMap(({ cases }) => cases.map(({ files }) => files[0]!.text));

const PIECES = [
  ..."()[]{}<>|/\\\"'`~^%#@$&!?*+.,:;=-\n\0\u2028\ud800😀",
  ...'=> -> .. {{ }} /* // "" [] [^] 0 -1 0.5 1e9 99999999999 |0| |2..1| |x| x: S R0 __proto__ \\u{110000} [\\p{Nope}]'.split(
    " ",
  ),
  ..."#left #right #none #atom #token #skip #word #memo #start #pure #effects #state #options #input import %/(/ %/a*/ %/a/gg".split(
    " ",
  ),
  ..."%eof %rest %reserved %same %fail %try %token %skipping %recover %anyOrder %longest %lines %indented %bounded %near %take %within %utf8 %u8 %kind".split(
    " ",
  ),
];

export const TOKEN = /"(?:\\.|[^"\\\n])*"|\[[^\]\n]*\]|\{[^{}]*\}|[%#]?\w+|\s+|./gsu;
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

export function mutatedGrammar(seed: number, random: Random) {
  const generated = () => grammarFor(seed, random, random.pick(["text", ...KINDS]))[0]!.text;
  let text = random.chance(0.7) ? random.pick(WRITTEN) : generated();
  do text = mutated(text, random);
  while (random.chance(0.4));
  return { name: random.chance(0.9) ? "grammar.fex" : "grammar.peggy", text };
}
