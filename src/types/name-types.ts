/** The types of rules and labels, by the names that define them in the syntax tree. */
import { ruleNamed } from "../ir/grammar.js";
import { placeIn, type Place } from "../ir/source.js";
import { descendants } from "../ir/traverse.js";
import { labelledIn, type Unit } from "../resolve/unit.js";
import type { Name } from "../syntax/tree.js";
import { TypeDescriber } from "./describe.js";
import type { ValueType, ValueTypes } from "./value-types.js";

/** A plain rule's is a reference to it. Any other is a union, over all uses of a template. What nothing expands has none. */
export function typesOfNames(units: readonly Unit[], values: ValueTypes): Map<Name, ValueType> {
  const byPlace = typesByPlace(values);
  const types = new Map<Name, ValueType>();
  const add = (name: Name, keys: string[]): void => {
    const [type] = keys.flatMap((key) => byPlace.get(key) ?? []);
    if (type) types.set(name, type);
  };
  for (const { unit, syntax } of units.flatMap(({ definitions }) => definitions)) {
    add(syntax.name, [keyOf(placeIn(unit.file, syntax.name))]);
    for (const element of labelledIn(syntax.body)) {
      const keys = [element.body, element].map((span) => keyOf(placeIn(unit.file, span), element.label.text));
      add(element.label, keys);
    }
  }
  return types;
}

/** The same as TypeScript. */
export function describeNames(units: readonly Unit[], values: ValueTypes): Map<Name, string> {
  const describer = new TypeDescriber(values);
  const describe = (type: ValueType): string =>
    type.kind === "rule" ? describer.ofRule(ruleNamed(values.grammar, type.name)) : describer.of(type);
  return new Map([...typesOfNames(units, values)].map(([name, type]) => [name, describe(type)]));
}

function keyOf({ file, end }: Place, label = ""): string {
  return `${label} ${end} ${file.path}`;
}

/** For each rule, by the end of its name, and for each label, by the end of its expression. */
function typesByPlace(values: ValueTypes): Map<string, ValueType> {
  const types = new Map<string, ValueType>();
  const join = (key: string, type: ValueType): void => {
    const known = types.get(key);
    if (known?.kind === "union") known.items.push(type);
    else types.set(key, { kind: "union", items: [type] });
  };
  for (const rule of values.grammar.rules.values()) {
    if (rule.origin === "library") continue;
    if (rule.origin === "rule") types.set(keyOf(rule.place), { kind: "rule", name: rule.name, from: "" });
    if (rule.origin === "template") join(keyOf(rule.place), values.ofRule(rule));
    for (const node of descendants(rule.body))
      if (node.kind === "bind" && node.body.place)
        join(keyOf(node.body.place, node.variable.name), values.ofVariable(node.variable)!);
  }
  return types;
}
