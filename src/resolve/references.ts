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
}

type Labels = ReadonlyMap<string, Name>;

/** In the order written. Names inside the grammar's code are not among them. */
export function usesIn(unit: Unit): Use[] {
  const { file, syntax } = unit;
  const uses: Use[] = [];
  const add = (kind: Use["kind"], name: Name, target: Place | undefined): void =>
    void uses.push({ kind, name: name.text, place: placeIn(file, name), target });

  for (const { local, imported } of syntax.imports.flatMap(({ bindings }) => bindings))
    if (imported.text !== "*") add("rule", local, nameOf(lookUp(unit, null, local.text)));

  for (const { syntax: rule, replaces } of unit.definitions) {
    const { parameters, body } = rule;
    /** A count or a template's argument may name a label. */
    const addPlain = (name: Name, labels: Labels | null): void => {
      const label = labels?.get(name.text);
      const parameter = parameters.find(({ text }) => text === name.text);
      if (label) add("label", name, placeIn(file, label));
      else if (parameter) add("parameter", name, placeIn(file, parameter));
      else add("rule", name, nameOf(lookUp(unit, null, name.text)));
    };
    const visit = (node: Syntax, outer: Labels, isArgument = false): void => {
      if (node.kind === "sequence") {
        const labels = new Map(outer);
        for (const item of node.items) {
          if (item.kind === "cut") continue;
          visit(item.body, labels);
          if (item.label) labels.set(item.label.text, item.label);
        }
        return;
      }
      if (node.kind === "unreadable") {
        const isKnown = ({ text }: Name): boolean =>
          unit.scope.has(text) || parameters.some((each) => each.text === text);
        for (const name of node.references.filter(isKnown)) addPlain(name, null);
      } else if (node.kind === "repeat") {
        for (const bound of new Set([node.min, node.max])) if (bound?.kind === "name") addPlain(bound, outer);
      } else if (node.kind === "reference") {
        const name = nameIn(node, file.text);
        if (node.namespace === "%") add("library", name, node.name === "super" ? nameOf(replaces) : undefined);
        else if (node.namespace !== null) add("rule", name, nameOf(lookUp(unit, node.namespace, node.name)));
        else addPlain(name, isArgument && !unit.scope.has(node.name) ? outer : null);
      }
      for (const child of syntaxChildren(node)) visit(child, outer, node.kind === "reference");
    };
    visit(body, new Map());
  }
  return uses.sort((a, b) => a.place.start - b.place.start);
}

function nameOf(definition: Definition | null | undefined): Place | undefined {
  return definition ? placeIn(definition.unit.file, definition.syntax.name) : undefined;
}

/** The name alone, without its namespace and its arguments. */
function nameIn({ namespace, name, start, end }: SyntaxOf<"reference">, text: string): Name {
  const [written] = /^[^\s<]*?(?=[\s<]|\/[/*]|$)/.exec(text.slice(start, end))!;
  const skipped = namespace === null ? 0 : namespace === "%" ? 1 : written.indexOf(".") + 1;
  return { text: name, start: start + skipped, end: start + written.length };
}
