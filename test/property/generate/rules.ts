/** The bodies of rules. */
import { alternative, expression, sequence } from "./expressions.js";
import { terminal } from "./terminals.js";
import type { Slot, Writer } from "./writer.js";

/** The last alternative calls no rule above, so that every rule can match. */
function wayOut(writer: Writer, slot: Slot): string {
  return alternative(writer, { ...slot, above: [] });
}

export function plainBody(writer: Writer, slot: Slot): string {
  return [...writer.random.several(0, 2, () => alternative(writer, slot)), wayOut(writer, slot)].join("\n  / ");
}

/** Alternatives that parse the same nested text again, which takes exponential time without reuse. */
export function backtrackingBody(writer: Writer, name: string, slot: Slot): string {
  const inner = writer.random.pick([name, ...slot.above]);
  const shallow = { ...slot, depth: 0 };
  const nested = () =>
    sequence(writer, shallow, [writer.random.pick(['"("', '"("', "[(a]"]), inner, '")"'], [terminal(writer)]);
  return [...writer.random.several(1, 2, nested), `"(" @${inner} ")"`, wayOut(writer, slot)].join("\n  / ");
}

/** Blocks that nest, with the rule as their item. */
export function blocksBody(writer: Writer, name: string, slot: Slot): string {
  const { random } = writer;
  const shallow = { ...slot, depth: 0 };
  const item = () => (writer.sometimes("recover", 0.5) ? `%recover<${name}, &%eol>` : name);
  const block = () => {
    const text = `%indented<${item()}>`;
    return writer.sometimes("messages", 0.3)
      ? `${text}^"${writer.fresh("block ")}"`
      : text + random.pick(["", "", "?"]);
  };
  const otherwise = () => `%nextLine<${terminal(writer)} ${block()}>${random.pick(["?", "*"])}`;
  const nested = () => sequence(writer, shallow, [terminal(writer)], [block(), ...random.several(0, 1, otherwise)]);
  return [...random.several(1, 2, nested), wayOut(writer, { ...slot, depth: 1 })].join("\n  / ");
}

/** `first` is the rule itself, or another rule of its cycle. */
export function leftRecursiveBody(writer: Writer, first: () => string, slot: Slot): string {
  const { random } = writer;
  const tail = () => {
    const prefix = writer.sometimes("indirect", 0.2) ? '"-"? ' : "";
    return prefix + sequence(writer, { ...slot, depth: 1 }, [first()], [terminal(writer)]);
  };
  const alternatives = [...random.several(1, 2, tail), wayOut(writer, slot)];
  return (random.chance(0.2) ? random.shuffled(alternatives) : alternatives).join("\n  / ");
}

export function levelsBody(writer: Writer, name: string, slot: Slot): string {
  const { random } = writer;
  const shallow = { ...slot, depth: 0 };
  const sign = () =>
    random.chance(0.8) ? random.pick(['"+"', '"-"', '"*"', '"++"', "[+*]", '"<"']) : terminal(writer);
  const operand = () => {
    if (writer.sometimes("messages", 0.3)) return `${name}^"${writer.fresh("operand ")}"`;
    return writer.sometimes("notes", 0.3) ? `%${random.pick(["label", "context"])}<${name}, "operand">` : name;
  };
  const infix = () => sequence(writer, shallow, [name, sign()], [operand()]);
  const inTemplate = () =>
    writer.oneOf(
      () => `Infix<${name}, ${sign()}>`,
      () => `Pair<${sign()}, ${operand()}>`,
      () => `Pair<${name}, ${sign()}>`,
      () => `Pair<Pair<${name}, ${sign()}>, ${operand()}>`,
    );
  const operator = () =>
    writer.oneOf(
      infix,
      infix,
      () => (writer.has("templates") ? inTemplate() : infix()),
      () => sequence(writer, shallow, [sign()], [operand()]),
      () => sequence(writer, shallow, [name], [sign()]),
      () => sequence(writer, shallow, [name, '"?"', name, '":"'], [operand()]),
      () => sequence(writer, shallow, [name, '"("', `${name}|.., ","|`], ['")"']),
      () => sequence(writer, shallow, [name], [name]),
    );
  const level = () =>
    `${random.pick(["#left", "#left", "#right", "#none"])} ${random.several(1, 2, operator).join("\n  / ")}`;
  const atom = expression(writer, { ...slot, depth: 1, above: [] });
  return [...random.several(1, 4, level), `#atom "(" @${name} ")"`, atom].join("\n  / ");
}
