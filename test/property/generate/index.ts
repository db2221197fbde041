/** Writes a legal grammar that mixes a few features. */
import type { TextFile } from "../../support/folder.js";
import type { Random } from "../random.js";
import { backtrackingBody, blocksBody, leftRecursiveBody, levelsBody, plainBody } from "./rules.js";
import { Writer, type Feature, type Slot } from "./writer.js";

export { FEX_FEATURES, PEGGY_FEATURES, type Feature } from "./writer.js";

const SKIPPED_IN_LINE = [
  ...['" "', '" "*', '" " / "#" [^\\n]*', '[ ]+ / "/*" (!"*/" .)* "*/"', '" " / "cc"', '"cc"'],
  ...['%spaces / %lineComment<"#">', '%spaces / %blockComment<"/*", "*/">'],
];
const SKIPPED_ACROSS_LINES = ["[ \\n]", '%ws / %nestedComment<"/*", "*/">'];

const TEMPLATES = `Pair<A, B> = first:A second:B { return { first, second } }
Infix<Operand, Sign> = Operand Sign Operand
Either<A, B> = B "," / A / B
Separated<Item, Gap> = Item|1.., Gap|
Times<Item, Count> = items:Item|Count| { return [Count, items] }
Nested<Leaf> = "(" @Nested<Leaf> ")" ";" / "(" @Nested<Leaf>+ ")" / Leaf
Retried<Item> = Item ";" / Item "," / Item
#token Word<Item> = Item Item?`;

/** Consecutive seeds go through all pairs of features. Some get a few more. */
export function featuresFor(seed: number, random: Random, all: readonly Feature[]): Feature[] {
  const pairs = all.flatMap((first, index) => all.slice(index + 1).map((second) => [first, second]));
  // A prime step, so that a short run meets every feature.
  const pair = pairs[(seed * 101) % pairs.length]!;
  return [...new Set([...pair, ...random.several(0, 3, () => random.pick(all))])];
}

/** The root grammar comes first. Code with effects writes to `options.log`. */
export function generateGrammar(random: Random, features: readonly Feature[], dialect: "fex" | "peggy"): TextFile[] {
  const writer = new Writer(random, features, dialect === "peggy");
  const imported = writer.has("imports") ? [importedFile(writer)] : [];
  const lines = [
    ...(writer.has("imports") ? ['import { L0 } from "./other.fex"'] : []),
    ...preamble(writer),
    ...(writer.sometimes("indentation", 0.7) ? ["Lines = %lines<R0>"] : []),
    ...rules(
      writer,
      random.several(2, 4, (index) => `R${index}`),
      writer.has("imports") ? ["L0"] : [],
    ),
    ...helperRules(writer),
  ];
  return [{ name: `grammar.${dialect}`, text: `${lines.join("\n")}\n` }, ...imported];
}

function importedFile({ random, features }: Writer): TextFile {
  const shared = features.filter(
    (feature) => !["imports", "effects", "state", "nodes", "keywords", "skip"].includes(feature),
  );
  const writer = new Writer(random, [...shared, random.chance(0.5) ? "skip" : "idioms"], false);
  return { name: "other.fex", text: `${[...rules(writer, ["L0", "L1"], []), ...helperRules(writer)].join("\n")}\n` };
}

function preamble(writer: Writer): string[] {
  const lines = [];
  if (writer.has("mutation")) lines.push("{{ function touch(list) { if (Array.isArray(list)) list.unshift(0); } }}");
  if (writer.has("effects")) lines.push('{ const log = options.log; log.push("start"); }');
  if (writer.has("effects") && !writer.isPeggy) lines.push("#options { log: unknown[] }");
  if (writer.has("state")) lines.push("#state { count: 0, mode: false }");
  return lines;
}

function rules(writer: Writer, names: string[], imported: string[]): string[] {
  const { random } = writer;
  const kinds = (["indentation", "levels", "direct", "backtracking"] as const).filter((kind) => writer.has(kind));
  const kindOf = new Map(random.shuffled(names).map((name, index) => [name, kinds[index]]));
  const cycle = writer.has("indirect") ? random.shuffled(names.slice(-random.between(1, 3))) : [];
  for (const name of names.slice(1)) {
    if (!kindOf.get(name) && !cycle.includes(name) && random.chance(0.25)) writer.nullable.add(name);
  }

  return names.map((name, index) => {
    const isInCycle = cycle.includes(name);
    const slot: Slot = {
      depth: random.between(1, 2),
      consumes: !writer.nullable.has(name),
      guarded: false,
      labels: [],
      below: [...names.slice(index + 1), ...imported],
      above: names.slice(0, index + 1),
    };
    const next = cycle[(cycle.indexOf(name) + 1) % cycle.length]!;
    const bodies = {
      indirect: () => leftRecursiveBody(writer, () => (random.chance(0.8) ? next : random.pick(cycle)), slot),
      direct: () => leftRecursiveBody(writer, () => name, slot),
      levels: () => levelsBody(writer, name, slot),
      backtracking: () => backtrackingBody(writer, name, slot),
      indentation: () => blocksBody(writer, name, slot),
      plain: () => plainBody(writer, slot),
    };
    // Without this the start rule would often leave the others unused.
    const solid = slot.below.filter((other) => !writer.nullable.has(other));
    const hasEntry = index === 0 && !kindOf.get(name) && !isInCycle && solid.length > 0;
    const entry = hasEntry ? `${random.pick(solid)}${random.pick(["", "+", ' ";"'])}\n  / ` : "";
    return `${head(writer, name, isInCycle)}\n  = ${entry}${bodies[isInCycle ? "indirect" : (kindOf.get(name) ?? "plain")]()}`;
  });
}

function head(writer: Writer, name: string, isInCycle: boolean): string {
  const memo = writer.sometimes("memo", 0.6) ? "#memo " : "";
  const token = !isInCycle && writer.sometimes("skip", 0.15) ? "#token " : "";
  return `${memo}${token}${name}${writer.sometimes("names", 0.4) ? ` "${writer.fresh("name ")}"` : ""}`;
}

/** Blocks need their line ends. */
function skipRules(writer: Writer): string[] {
  const hasBlocks = writer.has("indentation");
  const skipped = writer.random.pick([...SKIPPED_IN_LINE, ...(hasBlocks ? [] : SKIPPED_ACROSS_LINES)]);
  return [`#skip Space = ${skipped}`, `Other = "_" / ${hasBlocks ? '" "' : '"\\n"'}`];
}

function helperRules(writer: Writer): string[] {
  const lines = [];
  if (writer.has("templates")) lines.push(TEMPLATES);
  if (writer.has("idioms")) lines.push('Gap = (" " / "#" [^\\n]* / "/*" (!"*/" .)* "*/")*');
  if (writer.has("closures")) lines.push("Letters = found:$[a-c]+ { return [...found].values() }");
  if (writer.has("skip")) lines.push(...skipRules(writer));
  if (writer.has("keywords")) lines.push(...(writer.random.chance(0.3) ? ["#word Letter = [a-b,]"] : []));
  return lines;
}
