/** Writes a legal grammar that mixes a few features. */
import type { InputKind } from "../../../src/ir/input.js";
import type { TextFile } from "../../support/folder.js";
import type { Random } from "../random.js";
import { TOKEN_TYPE } from "../units.js";
import { expression } from "./expressions.js";
import { retargeted } from "./retarget.js";
import { backtrackingBody, blocksBody, leftRecursiveBody, levelsBody, plainBody } from "./rules.js";
import { BYTE_FEATURES, FEX_FEATURES, TOKEN_FEATURES, Writer, type Feature, type Slot } from "./writer.js";

export { FEX_FEATURES, PEGGY_FEATURES, type Feature } from "./writer.js";

const SKIPPED_IN_LINE = [
  ...['" "', '" "*', '" " / "#" [^\\n]*', '[ ]+ / "/*" (!"*/" .)* "*/"', '" " / "cc"', '"cc"'],
  ...['%spaces / %lineComment<"#">', '%spaces / %blockComment<"/*", "*/">'],
];
const SKIPPED_ACROSS_LINES = ["[ \\n]", '%ws / %nestedComment<"/*", "*/">'];

const WITH_COMMENTS = [
  '" " / Note\n#comment Note = "#" [^\\n]* / "/*" (Note / !"*/" .)* "*/"',
  '" " / %lineComment<"#"> / %blockComment<"/*", "*/">',
  '" " / &%lineComment<"#"> "#" / Note "c" / Note\n#comment #memo Note = "c" "c"',
];

const SHAPES = [
  'type: "kind"',
  "start: false, end: false",
  'type: "t", start: "from", end: false',
  'start: "end", end: "start"',
];

const TEMPLATES = `Pair<A, B> = first:A second:B { return { first, second } }
Infix<Operand, Sign> = Operand Sign Operand
Either<A, B> = B "," / A / B
Separated<Item, Gap> = Item|1.., Gap|
Times<Item, Count> = items:Item|Count| { return [Count, items] }
Nested<Leaf> = "(" @Nested<Leaf> ")" ";" / "(" @Nested<Leaf>+ ")" / Leaf
Retried<Item> = Item ";" / Item "," / Item
#token Word<Item> = Item Item?`;

/** Consecutive seeds go through all pairs of features. Some get a few more, and most get those of `FEX_WITH`. */
export function featuresFor(seed: number, random: Random, all: readonly Feature[]): Feature[] {
  const pairs = all.flatMap((first, index) => all.slice(index + 1).map((second) => [first, second]));
  // A prime step, so that a short run meets every feature.
  const pair = pairs[(seed * 101) % pairs.length]!;
  const asked = all.filter((feature) => process.env.FEX_WITH?.split(",").includes(feature));
  return [
    ...new Set([...pair, ...asked.filter(() => random.chance(0.7)), ...random.several(0, 3, () => random.pick(all))]),
  ];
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
  const [root, text] = [`grammar.${dialect}`, `${lines.join("\n")}\n`];
  if (!writer.has("extends")) return [{ name: root, text }, ...imported];
  return [{ name: root, text: extension(writer) }, { name: "base.fex", text }, ...imported];
}

export const KINDS = ["text", "bytes", "tokens"] as const;

/** The .fex grammar of a seed. */
export function grammarFor(
  seed: number,
  random: Random,
  kind: InputKind,
  without: readonly Feature[] = [],
): TextFile[] {
  const all = { text: FEX_FEATURES, bytes: BYTE_FEATURES, tokens: TOKEN_FEATURES }[kind];
  const features = featuresFor(
    seed,
    random,
    all.filter((feature) => !without.includes(feature)),
  );
  if (kind === "text") return generateGrammar(random, features, "fex");
  const files = generateGrammar(random, kind === "bytes" ? [...features, "bytes"] : features, "fex");
  const declaration = `#input ${kind === "bytes" ? kind : `tokens<${TOKEN_TYPE}>`}\n`;
  const first = files.find(({ text }) => !text.startsWith("#extends"))!;
  first.text = first.text.replace(/^(?=#|R0)/m, declaration);
  return files.map((file) => retargeted(file, kind));
}

function extension(writer: Writer): string {
  const lines = ['#extends "./base.fex"', ...writer.overrides];
  if (writer.sometimes("skip", 0.5)) lines.push('#override Space = %super / "_"');
  if (writer.has("templates"))
    lines.push('#override Retried<Part> = Part "c" / %super', "#override Separated<A, B> = Pair<%super, B?>");
  return `${lines.join("\n")}\n`;
}

/** Blocks whose items recover, and after which only another line can come. */
export function generateBlocks(random: Random, features: readonly Feature[]): TextFile[] {
  const writer = new Writer(random, features, false);
  const sync = random.pick(["&%eol", "&%eol", "%eol", '";"', '&(%eol !")")']);
  const item = random.pick([`%recover<Statement, ${sync}>`, "Item", "Recovering<Statement>"]);
  const block = () => `%indented<${item}>${random.pick(["", "", "?"])}`;
  const lines = [
    ...preamble(writer),
    `Lines = %lines<${item}>`,
    `${writer.sometimes("memo", 0.5) ? "#memo " : ""}Item = %recover<Statement, ${sync}>`,
    `Recovering<Part> = %recover<Part, ${sync}>`,
    `Statement = "(" head:R1 body:${block()} => Block / "+" ${block()} %nextLine<"-" ${block()}>? / R0`,
    ...rules(writer, ["R0", "R1"], []),
    ...helperRules(writer, true),
  ];
  const text = `${lines.join("\n")}\n`;
  return text.includes("%skipping") ? generateBlocks(random, features) : [{ name: "grammar.fex", text }];
}

function importedFile({ random, features }: Writer): TextFile {
  const shared = features.filter(
    (feature) => !["imports", "effects", "state", "nodes", "keywords", "skip", "extends", "fields"].includes(feature),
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
  if (writer.sometimes("fields", 0.6)) lines.push(`#nodes { ${writer.random.pick(SHAPES)} }`);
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
    if (writer.sometimes("extends", 0.6))
      writer.overrides.push(override(writer, name, isInCycle ? "indirect" : kindOf.get(name), slot));
    // Without this the start rule would often leave the others unused.
    const solid = slot.below.filter((other) => !writer.nullable.has(other));
    const hasEntry = index === 0 && !kindOf.get(name) && !isInCycle && solid.length > 0;
    const entry = hasEntry ? `${random.pick(solid)}${random.pick(["", "+", ' ";"'])}\n  / ` : "";
    return `${head(writer, name, isInCycle)}\n  = ${entry}${bodies[isInCycle ? "indirect" : (kindOf.get(name) ?? "plain")]()}`;
  });
}

/** The extension's code cannot see the base's log. */
function override(writer: Writer, name: string, kind: string | undefined, slot: Slot): string {
  const { random } = writer;
  const own = new Writer(
    random,
    writer.features.filter((feature) => feature !== "effects"),
    false,
  );
  for (const rule of writer.nullable) own.nullable.add(rule);
  const other = () => expression(own, { ...slot, above: [] });
  const bodies = [() => `%super / ${other()}`];
  if (kind === "levels")
    bodies.push(
      () => `#left ${name} "|" ${name} / %super`,
      () => `#right "~" ${name} / %super / ${other()}`,
    );
  else bodies.push(() => `${other()} / %super`, other);
  if (!kind) bodies.push(() => "inner:%super ';'? => Wrapped");
  return `#override ${name}${own.sometimes("names", 0.3) ? ' "other name"' : ""} = ${random.pick(bodies)()}`;
}

function head(writer: Writer, name: string, isInCycle: boolean): string {
  const memo = writer.sometimes("memo", 0.6) ? "#memo " : "";
  const token = !isInCycle && writer.sometimes("skip", 0.15) ? "#token " : "";
  return `${memo}${token}${name}${writer.sometimes("names", 0.4) ? ` "${writer.fresh("name ")}"` : ""}`;
}

/** Blocks need their line ends. */
function skipRules(writer: Writer, hasBlocks: boolean): string[] {
  const plain = [...SKIPPED_IN_LINE, ...(hasBlocks ? [] : SKIPPED_ACROSS_LINES)];
  const skipped = writer.random.pick(writer.has("comments") ? WITH_COMMENTS : plain);
  return [`#skip Space = ${skipped}`, `Other = "_" / ${hasBlocks ? '" "' : '"\\n"'}`];
}

function helperRules(writer: Writer, hasBlocks = writer.has("indentation")): string[] {
  const lines = [];
  if (writer.has("templates")) lines.push(TEMPLATES);
  if (writer.has("idioms")) lines.push('Gap = (" " / "#" [^\\n]* / "/*" (!"*/" .)* "*/")*');
  if (writer.has("closures")) lines.push("Letters = found:$[a-c]+ { return [...found].values() }");
  if (writer.has("skip") || writer.has("comments")) lines.push(...skipRules(writer, hasBlocks));
  if (writer.has("keywords")) lines.push(...(writer.random.chance(0.3) ? ["#word Letter = [a-b,]"] : []));
  return lines;
}
