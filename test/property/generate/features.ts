/** The bare expressions that each feature brings. */
import { SAMPLES } from "../samples.js";
import { action } from "./code.js";
import { expression, partsFor, sequence } from "./expressions.js";
import { characterClass, literal, plain, terminal } from "./terminals.js";
import type { Feature, Slot, Writer } from "./writer.js";

type Forms = (writer: Writer, slot: Slot) => (() => string)[];

/** The shapes that the optimizer looks for. */
const idioms: Forms = (writer, slot) => {
  const { random } = writer;
  const { solid, later, ifEmptyAllowed } = partsFor(writer, slot);
  const [stop, set] = [() => plain(writer), () => characterClass(writer)];
  const loop = () => (slot.consumes ? "+" : random.pick(["*", "+"]));
  const character = () =>
    writer.oneOf(
      set,
      () => `(!${stop()} @.)`,
      () => `(${set()} / ${literal(writer)} { return "x" })`,
      () => `(${set()} / ";" @.)`,
      () => `(!${stop()} . { return text() })`,
      () => `(!${stop()} ${set()})`,
    );
  const [x, y] = [writer.fresh("v"), writer.fresh("v")];
  return [
    () => random.several(3, 9, () => literal(writer)).join(" / "),
    () => random.several(2, 6, () => `${terminal(writer)} ${later()}`).join(" / "),
    () => random.several(2, 4, () => writer.oneOf(set, () => JSON.stringify(random.pick(writer.letters)))).join(" / "),
    () => `$(${random.several(2, 4, () => literal(writer)).join(" ")})`,
    () => `${random.pick(["$", ""])}(!${stop()} ${random.pick([".", set()])})${loop()}`,
    () => `$(${set()} ${set()}*)`,
    () => `${x}:${character()}${loop()} { return ${x}.join("") }`,
    () => {
      const rest = random.several(1, 3, () => random.pick(["", "", "", "!"]) + character() + random.pick(["", "?"]));
      return `${x}:(${character()} ${rest.join(" ")}) { return ${random.pick(["", '"<" + '])}${x}.join("") }`;
    },
    () => `${x}:${set()} ${y}:${character()}* { return ${x} + ${y}.join("") }`,
    () => `${solid()} ${later()} { return text() }`,
    () => `${x}:${solid()} ${later()} { return ${x} }`,
    () => `${x}:${solid()} ${y}:("," @${later()})* { return [${x}, ...${y}] }`,
    () => `${x}:${solid()} ${y}:("," ${later()})* { return [${x}, ...${y}.map((pair) => pair[1])] }`,
    ...[stop, stop, solid].map((sign) => () => `${solid()} (Gap ${sign()} Gap ${later()})*`),
    () => sharedPrefix(writer, slot),
    ...ifEmptyAllowed(
      () => "!.",
      () => `$${set()}*`,
    ),
  ];
};

function sharedPrefix(writer: Writer, slot: Slot): string {
  const { solid, later } = partsFor(writer, slot);
  const prefix = [solid(), ...writer.random.several(0, 1, () => later())];
  const branches = writer.random.several(2, 3, () => sequence(writer, slot, [...prefix, terminal(writer)]));
  return [...branches, ...(writer.random.chance(0.5) ? [prefix[0]] : [])].join(" / ");
}

const backtracking: Forms = (writer, slot) => {
  const { solid } = partsFor(writer, slot);
  return [() => sharedPrefix(writer, slot), () => ((item) => `&${item} ${item}`)(solid())];
};

/** Values that change with time, or with being read. */
const closures: Forms = (writer, slot) => {
  const { solid, later } = partsFor(writer, slot);
  const [x, y] = [writer.fresh("v"), writer.fresh("v")];
  const item = writer.has("effects") ? "{ toString: () => String(log.length) }" : "{ toString: () => String(input) }";
  return [
    () => `${x}:(${solid()} { return ${item} } / ${terminal(writer)})+ ${later()}? { return ${x}.join("") }`,
    () => `${x}:Letters !{ return [...${x}].length < 3 } / ${y}:Letters { return [...${y}] }`,
  ];
};

const counts: Forms = (writer, slot) => {
  const { random } = writer;
  const { solid, later } = partsFor(writer, slot);
  const delimiter = () => (random.chance(0.4) ? `, ${later()}` : "");
  const fixed = ["1", "2", "3", "1..2", "2..", "2..3", ...(slot.consumes ? [] : ["..2", "0..1", "..1"])];
  const n = writer.fresh("n");
  const computed = [
    n,
    `..${n}`,
    `${n}..`,
    `${n}..2`,
    `1..${n}`,
    `{ return ${n} + 1 }`,
    `{ return ${n} }..{ return 3 }`,
  ];
  const item = () => expression(writer, { ...slot, consumes: true, guarded: true });
  return [
    () => `${solid()}|${random.pick(fixed)}${delimiter()}|`,
    () => `${n}:([0-3] { return Number(text()) }) ${item()}|${random.pick(computed)}${delimiter()}|`,
  ];
};

const skip: Forms = (writer, slot) => {
  const { same, later } = partsFor(writer, slot);
  return [
    () => `%token<${same()}>`,
    () => `%text<${same()}>`,
    () => `%located<${same()}>`,
    () => `%skipping<Other, ${same()}>`,
    () => `%token<${terminal(writer)} %skipping<Other, ${later()} ${terminal(writer)}>>`,
    () => `${writer.fresh("v")}:${same()} ${later()} { return [text(), range().start, range().end] }`,
  ];
};

const templates: Forms = (writer, slot) => {
  const { same, solid, later } = partsFor(writer, slot);
  const label = writer.fresh("v");
  const captured = () => `${terminal(writer)} ${action(writer, [label])}`;
  return [
    () => `Pair<${solid()}, ${later()}>`,
    () => `Either<${same()}, ${solid()}>`,
    () => `Separated<${solid()}, ${terminal(writer)}>`,
    () => `Times<${solid()}, ${writer.random.between(1, 3)}>`,
    () => `Nested<${solid()}>`,
    () => `Retried<${solid()}>`,
    () => `${label}:${solid()} Nested<${captured()}>`,
    () => `${label}:${solid()} Retried<${later([label])} ${captured()}>`,
    () => `${label}:${terminal(writer)} Word<${captured()}>`,
    () => `${label}:([0-2] { return Number(text()) }) Times<${terminal(writer)}, ${label}>`,
  ];
};

const messages: Forms = (writer, slot) => {
  const { same, solid, later } = partsFor(writer, slot);
  const message = () => `"${writer.fresh("message ")}"`;
  return [
    () => `${solid()} ${later()}^${message()}`,
    () => `${solid()} ${later()}^${message()}`,
    () => `${same()}^${message()}`,
    () => `${solid()} %fail<${message()}> / ${same()}`,
    () => `%try<${solid()} ${later()}^${message()}>`,
    () => `%try<${same()}>`,
    () => `${solid()} ${later()} [] / ${same()}`,
  ];
};

const cut: Forms = (writer, slot) => {
  const { same, solid, later } = partsFor(writer, slot);
  return [() => `${solid()} ~ ${later()} / ${same()}`, () => `%try<${solid()} ~ ${later()}> / ${same()}`];
};

const notes: Forms = (writer, slot) => {
  const { same } = partsFor(writer, slot);
  return [
    ...["label", "explain", "context", "context"].map((note) => () => `%${note}<${same()}, "${writer.fresh(note)}">`),
    () => `%hide<${same()}>`,
  ];
};

const recover: Forms = (writer, slot) => {
  const { solid, later } = partsFor(writer, slot);
  const sync = () =>
    writer.oneOf(
      () => '";"',
      () => '";" / &","',
      () => plain(writer),
    );
  return [
    () => `%recover<${solid()}, ${sync()}>`,
    () => `%recover<${solid()} ${later()} ";", ${sync()}>+`,
    () => `"(" @%recover<${later()} ";", ";" / &")">* ")"`,
  ];
};

const expect: Forms = (writer, slot) => {
  const { same, solid, later, ifEmptyAllowed } = partsFor(writer, slot);
  const simple = () => `%expect<${terminal(writer)}>`;
  return [
    () => `${solid()} %expect<${later()}>`,
    () => `${solid()} ${simple()} ${later()} / ${same()}`,
    () => `${solid()}|1.., ${simple()}|`,
    () => `"(" @${later()} %expect<")">`,
    ...ifEmptyAllowed(simple, () => `%expect<${solid()}>`),
  ];
};

const loops: Forms = (writer, slot) => {
  const { random } = writer;
  const { same, solid, ifEmptyAllowed } = partsFor(writer, slot);
  const end = () => plain(writer);
  const simple = () => expression(writer, { ...slot, consumes: true, depth: 0 });
  return [
    () => `%longest<${random.several(2, 3, same).join(", ")}>`,
    () =>
      `%anyOrder<${random.shuffled([simple(), ...random.several(1, 2, () => solid() + random.pick(["?", "*", "+"]))]).join(", ")}>`,
    () => `%lazy<${solid()}, ${end()}> ${terminal(writer)}`,
    () => `%greedy<${solid()}, ${end()}> ${terminal(writer)}`,
    () => `%trim<%text<${same()}>>`,
    () => `%located<${same()}>`,
    () => `"(" @%list<${solid()}, ${end()}> ")"`,
    ...ifEmptyAllowed(() => `%list<${solid()}, ${end()}>`),
  ];
};

const scanners: Forms = (writer, slot) => {
  const { random } = writer;
  const { solid, later, ifEmptyAllowed } = partsFor(writer, slot);
  const ignore = () =>
    random.chance(0.4) ? `, ${writer.sometimes("values", 0.6) ? delimited(writer) : plain(writer)}` : "";
  const place = () => random.pick(["%eof", "%bol", "%eol", "%rest", "%wordBoundary"]);
  const label = writer.fresh("v");
  return [
    () => `%until<${plain(writer)}${ignore()}> ${terminal(writer)}`,
    () => `%balanced<${random.pick(['"(", ")"', '"ab", "a"', `${literal(writer)}, ${literal(writer)}`])}${ignore()}>`,
    () => `${label}:$${solid()} ${later()} %same<${label}>`,
    () => `${solid()} ${place()}`,
    ...ifEmptyAllowed(place, () => `%until<${plain(writer)} / %eof${ignore()}>`),
  ];
};

/** A comment or a string. */
function delimited(writer: Writer): string {
  const pair = () => (writer.random.chance(0.5) ? '"(", ")"' : `${plain(writer)}, ${plain(writer)}`);
  const escape = () => writer.random.pick(['"c" .', '"c" @.', '"))" { return null }', plain(writer)]);
  return writer.oneOf(
    () => "%string",
    () => `%lineComment<${plain(writer)}>`,
    () => `%blockComment<${pair()}>`,
    () => `%nestedComment<${pair()}>`,
    () => `%quoted<${pair()}>`,
    () => `%quoted<${pair()}, ${escape()}>`,
  );
}

/** The scanners of numbers, words, strings and formats. */
const values: Forms = (writer, slot) => {
  const { random } = writer;
  const label = writer.fresh("v");
  // Generated code calls `JSON.stringify`, which takes no bigint.
  const printable = (text: string) =>
    text.includes("%bigint") ? `${label}:${text} { return \`\${${label}}n\` }` : text;
  const simple = () => printable(`%${random.pick(Object.keys(SAMPLES))}`);
  const number = () => random.pick(["%nat", "%int", "%hex", "%bigint", "%float"]);
  const bounds = () => `${random.pick(["-2", "0", "1.5"])}, ${random.pick(["2", "3", "9007199254740992"])}`;
  return [
    ...[simple, simple, simple, () => delimited(writer), () => delimited(writer)],
    () => printable(`%bounded<${number()}, ${bounds()}>`),
    () =>
      `%near<${JSON.stringify(random.several(1, 3, () => random.pick(writer.letters)).join(""))}, ${random.below(2)}>`,
    () => `${label}:$${partsFor(writer, slot).solid()} %near<${label}, 1>`,
  ];
};

const indentation: Forms = (writer, slot) => {
  const { solid, later, ifEmptyAllowed } = partsFor(writer, slot);
  return [
    () => `${solid()} %indented<${later()}>${writer.random.pick(["", "?"])}`,
    () => `${solid()} %nextLine<${later()}>${writer.random.pick(["", "?", "*"])}`,
    () => `%${writer.random.pick(["indented", "nextLine"])}<${later()}>`,
    () => `"(" @%lines<${later()}> ")"`,
    ...ifEmptyAllowed(() => `%lines<${solid()}>`),
  ];
};

const keywords: Forms = (writer, slot) => [
  () => "!%reserved @$[a-c]+",
  () => `%soft<\`c\`> ${partsFor(writer, slot).later()} / !%reserved @$[a-c]+`,
  () => `\`ab\` ${partsFor(writer, slot).later()} / \`abc\` / $[a-c1]+`,
];

/** A small length, which now and then is negative or absurd. */
function length({ random }: Writer): string {
  return random.pick([
    "%u8",
    "%i8",
    "%nat",
    "([0-3] { return Number(text()) })",
    "(n:. { return (n % 6) - 1 })",
    "%u32le",
  ]);
}

const bytes: Forms = (writer, slot) => {
  const { random } = writer;
  const { same, solid, later, ifEmptyAllowed } = partsFor(writer, slot);
  const n = writer.fresh("n");
  const order = () => random.pick(["be", "le"]);
  return [
    () => `%${random.pick(["u16", "i16", "u32", "i32", "f32", "f64"])}${order()}`,
    () => `${n}:%${random.pick(["u", "i"])}64${order()} { return String(${n}) }`,
    () => `${n}:${length(writer)} ${random.pick(["", "@"])}%take<${n}> ${later()}`,
    () => `${n}:${length(writer)} @%utf8<%take<${n}>>`,
    () => `${n}:${length(writer)} ${expression(writer, { ...slot, consumes: true, guarded: true })}|${n}|`,
    () => `%${random.pick(["utf8", "latin1"])}<${same()}>`,
    () => `${n}:(. / "ab" / .|2|) ${solid()} %same<${n}>`,
    ...ifEmptyAllowed(() => "%take<0>"),
  ];
};

const parts: Forms = (writer, slot) => {
  const { random } = writer;
  const { solid, later } = partsFor(writer, slot);
  const n = writer.fresh("n");
  const rest = () => random.pick(["", "", " .*", " %eof"]);
  const fixed = (body: string) => `%within<${random.between(1, 4)}, ${body}${rest()}>`;
  return [
    () => `${n}:${length(writer)} %within<${n}, ${later()}${rest()}>`,
    () => `${n}:${length(writer)} %within<${n}, ${later([n])}${rest()}> ${later()}`,
    () => fixed(solid()),
    // One rule at one place, with different ends.
    () => ((body) => `${fixed(body)} ";" / ${body} "," / ${fixed(body)}`)(solid()),
  ];
};

export const FEATURE_FORMS: Partial<Record<Feature, Forms>> = {
  idioms,
  backtracking,
  closures,
  counts,
  skip,
  templates,
  messages,
  cut,
  notes,
  recover,
  expect,
  comments: backtracking,
  loops,
  scanners,
  values,
  indentation,
  keywords,
  bytes,
  parts,
  memo: backtracking,
  mutation: backtracking,
};
