/** Expressions. Each function's text is safe under any prefix or suffix, unless it is said to be bare. */
import { action, fields, predicate } from "./code.js";
import { FEATURE_FORMS } from "./features.js";
import { terminal } from "./terminals.js";
import type { Slot, Writer } from "./writer.js";

export function expression(writer: Writer, slot: Slot): string {
  const { random } = writer;
  if (slot.depth <= 0 || random.chance(0.15)) return leaf(writer, slot);
  const inner = { ...slot, depth: slot.depth - 1 };
  const forms = random.chance(0.55) ? FEATURE_FORMS[random.pick(writer.features)] : undefined;
  return `(${random.pick(forms?.(writer, inner) ?? baseForms(writer, inner))()})`;
}

function leaf(writer: Writer, slot: Slot): string {
  const { random, nullable } = writer;
  const rules = [...slot.below, ...(slot.guarded ? slot.above : [])].filter(
    (rule) => !slot.consumes || !nullable.has(rule),
  );
  if (rules.length > 0 && random.chance(0.45)) return random.pick(rules);
  return !slot.consumes && random.chance(0.04) ? '""' : terminal(writer);
}

/** The makers of a slot's usual parts. */
export function partsFor(writer: Writer, slot: Slot) {
  return {
    same: () => expression(writer, slot),
    solid: () => expression(writer, { ...slot, consumes: true }),
    loose: () => expression(writer, { ...slot, consumes: false }),
    /** For behind something that has consumed. */
    later: (labels: readonly string[] = []) =>
      expression(writer, { ...slot, consumes: false, guarded: true, labels: [...slot.labels, ...labels] }),
    /** Forms that may match nothing, where that is allowed. */
    ifEmptyAllowed: (...forms: (() => string)[]) => (slot.consumes ? [] : forms),
  };
}

function baseForms(writer: Writer, slot: Slot) {
  const { same, solid, loose, later, ifEmptyAllowed } = partsFor(writer, slot);
  const inSequence = () => sequence(writer, slot);
  const choice = () => writer.random.several(2, 3, () => alternative(writer, slot)).join(" / ");
  return [
    ...[inSequence, inSequence, inSequence, choice, choice, choice],
    () => `$[^${writer.random.pick([",", ",;", "a,\\n", ",;b1"])}]+`,
    () => `${solid()}+`,
    () => `$${same()}`,
    () => `${solid()}|1.., ${later()}|`,
    ...ifEmptyAllowed(
      () => `${loose()}?`,
      () => `${solid()}?`,
      () => `${solid()}*`,
      () => `${solid()}|.., ${later()}|`,
      () => `${writer.random.pick(["&", "!"])}${solid()}`,
    ),
  ];
}

/** Bare. */
export function alternative(writer: Writer, slot: Slot): string {
  return writer.random.chance(0.6) ? sequence(writer, slot) : expression(writer, slot);
}

/** Bare. `before` and `behind` are elements that the caller wants at the edges; `before` consumes. */
export function sequence(writer: Writer, slot: Slot, before: string[] = [], behind: string[] = []): string {
  const { random } = writer;
  const style = random.pick([
    "plain",
    "pluck",
    "action",
    "action",
    ...(writer.has("nodes") || writer.has("fields") ? ["node", "node"] : []),
  ]);
  const labels = [...slot.labels];
  const items: string[] = [];
  const add = (text: string) => {
    const needsLabel = writer.isPeggy && style === "action" && text.includes("@");
    const wantsLabel = style !== "plain" && random.chance(style === "pluck" ? 0.2 : 0.7);
    const label = needsLabel || wantsLabel ? writer.fresh("v") : "";
    if (items.length > 0 && writer.sometimes("cut", 0.2)) items.push("~");
    items.push(`${style === "pluck" && random.chance(0.5) ? "@" : ""}${label && `${label}:`}${text}`);
    if (label) labels.push(label);
  };

  before.forEach(add);
  const count = before.length + behind.length > 0 ? random.below(2) : random.between(1, 3);
  const solidAt = slot.consumes && before.length === 0 ? random.below(count) : -1;
  let guarded = slot.guarded || before.length > 0;
  for (let index = 0; index < count; index++) {
    const consumes = index === solidAt || random.chance(0.4);
    if (wantsPredicate(writer) && random.chance(0.5)) items.push(predicate(writer, labels));
    add(expression(writer, { ...slot, consumes, guarded, labels: [...labels] }));
    guarded ||= consumes;
  }
  behind.forEach(add);
  if (wantsPredicate(writer)) items.push(predicate(writer, labels));
  if (style === "action") items.push(action(writer, labels));
  if (style === "node") items.push(...nodeEnd(writer, labels, labels.slice(slot.labels.length), behind.length === 0));
  return items.join(" ");
}

/** With the feature `fields`, nodes also share names, and have labels that code could not read. */
function nodeEnd(writer: Writer, labels: string[], own: string[], mayGrow: boolean): string[] {
  const { random } = writer;
  if (!writer.has("fields")) return [`=> ${writer.fresh("N")}`];
  const free =
    mayGrow && random.chance(0.3) ? [`${random.pick(["default", "arguments", "class"])}:${terminal(writer)}?`] : [];
  return [...free, `=> ${random.pick(["N", "Step", "String", "R1", writer.fresh("N")])}`, fields(writer, labels, own)];
}

function wantsPredicate(writer: Writer): boolean {
  return writer.sometimes("predicates", 0.25) || writer.sometimes("state", 0.1) || writer.random.chance(0.03);
}
