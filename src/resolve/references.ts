/** What each name in a file's rules and imports stands for. */
import { placeIn, type Place } from "../ir/source.js";
import { syntaxChildren, type Name, type Syntax, type SyntaxOf } from "../syntax/tree.js";
import { lookUp } from "./lookup.js";
import type { Definition, Unit } from "./unit.js";

export interface Use {
  kind: "rule" | "library" | "parameter" | "label";
  name: string;
  place: Place;
  /** The name in its definition. The library's names but `%super`, and undefined ones, have none. */
  target: Place | undefined;
  /** The rule that it stands for. */
  rule?: Definition;
  /** For `lib.Name`, the `lib`. */
  namespace?: Name;
}

export type Labels = ReadonlyMap<string, Name>;

/** Each node, and the labels that its own code and counts can read. A sequence's code stands after all its items. */
export function labelScopes(node: Syntax, outer: Labels = new Map(), found = new Map<Syntax, Labels>()): typeof found {
  let labels = outer;
  if (node.kind !== "sequence") for (const child of syntaxChildren(node)) labelScopes(child, outer, found);
  for (const item of node.kind === "sequence" ? node.items : []) {
    if (item.kind === "cut") continue;
    labelScopes(item.body, labels, found);
    if (item.label) labels = new Map(labels).set(item.label.text, item.label);
  }
  return found.set(node, labels);
}

/** In the order written. Names inside the grammar's code are not among them. */
export function usesIn(unit: Unit): Use[] {
  const imported = unit.syntax.imports
    .flatMap(({ bindings }) => bindings)
    .filter(({ imported }) => imported.text !== "*")
    .map(({ local }) => ruleUse(unit, local, lookUp(unit, null, local.text)));
  return [...imported, ...unit.definitions.flatMap(usesInRule)].sort((a, b) => a.place.start - b.place.start);
}

function usesInRule({ unit, syntax: { parameters, body }, replaces }: Definition): Use[] {
  const parameterNamed = ({ text }: Name): Name | undefined => parameters.find((each) => each.text === text);
  /** A count or a template's argument may name a label. */
  const plainUse = (name: Name, labels?: Labels): Use => {
    const label = labels?.get(name.text);
    const local = label ?? parameterNamed(name);
    if (!local) return ruleUse(unit, name, lookUp(unit, null, name.text));
    const [place, target] = [placeIn(unit.file, name), placeIn(unit.file, local)];
    return { kind: label ? "label" : "parameter", name: name.text, place, target };
  };
  const scopes = labelScopes(body);
  const args = new Set([...scopes.keys()].flatMap((node) => (node.kind === "reference" ? node.args : [])));

  return [...scopes].flatMap(([node, labels]): Use | Use[] => {
    if (node.kind === "unreadable")
      return node.references
        .filter((name) => unit.scope.has(name.text) || parameterNamed(name))
        .map((name) => plainUse(name));
    if (node.kind === "repeat")
      return [...new Set([node.min, node.max])].flatMap((each) =>
        each?.kind === "name" ? plainUse(each, labels) : [],
      );
    if (node.kind !== "reference") return [];
    const [name, { namespace, start }] = [nameIn(node, unit.file.text), node];
    if (namespace === null) return plainUse(name, args.has(node) && !unit.scope.has(node.name) ? labels : undefined);
    if (namespace === "%") return { ...ruleUse(unit, name, node.name === "super" ? replaces : null), kind: "library" };
    const use = ruleUse(unit, name, lookUp(unit, namespace, node.name));
    return { ...use, namespace: { text: namespace, start, end: name.start - 1 } };
  });
}

function ruleUse({ file }: Unit, name: Name, rule: Definition | null | undefined): Use {
  const use: Use = { kind: "rule", name: name.text, place: placeIn(file, name), target: undefined };
  return rule ? { ...use, rule, target: placeIn(rule.unit.file, rule.syntax.name) } : use;
}

/** The name alone, without its namespace and its arguments. */
function nameIn({ namespace, name, start, end }: SyntaxOf<"reference">, text: string): Name {
  const [written] = /^[^\s<]*?(?=[\s<]|\/[/*]|$)/.exec(text.slice(start, end))!;
  const skipped = namespace === null ? 0 : namespace === "%" ? 1 : written.indexOf(".") + 1;
  return { text: name, start: start + skipped, end: start + written.length };
}
