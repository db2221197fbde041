/** Checks that the fields of each node have names of their own. */
import type { Problems } from "../ir/diagnostics.js";
import type { NodeShape } from "../ir/nodes.js";
import { placeIn, type Span } from "../ir/source.js";
import type { SyntaxOf } from "../syntax/tree.js";
import { shapeIn } from "./lookup.js";
import { syntaxBelow, type Unit } from "./unit.js";

export function checkNodes(unit: Unit, root: Unit, problems: Problems): void {
  const shape = shapeIn(unit, root);
  checkShape(unit, shape, problems);
  for (const node of unit.syntax.rules.flatMap(({ body }) => syntaxBelow(body)))
    if (node.kind === "sequence" && node.node) checkFields(node, unit, shape, problems);
}

function checkShape({ file, syntax }: Unit, shape: NodeShape, problems: Problems): void {
  syntax.nodes?.forEach((entry, index, all) => {
    const { field, name } = entry;
    const refuse = (message: string): void => problems.report("syntax", message, placeIn(file, entry));
    if (all.findIndex((other) => other.field === field) < index) refuse(`"${field}" is named twice.`);
    else if (name === null && field === "type") refuse("A node cannot do without its type. Give that field a name.");
    else if (name === "message") refuse('An "Error" node has a field "message" of its own. Choose another name.');
    else if (name !== null && Object.values(shape).filter((other) => other === name).length > 1)
      refuse(`Two fields cannot both be called "${name}".`);
  });
}

function checkFields({ items, fields }: SyntaxOf<"sequence">, unit: Unit, shape: NodeShape, problems: Problems): void {
  const fixed: (string | null)[] = Object.values(shape);
  const refuseFixed = (name: string, what: string, span: Span): void => {
    const message = `Every node has a field "${name}" of its own. Rename ${what}, or that field with #nodes.`;
    if (fixed.includes(name)) problems.report("reserved-label", message, placeIn(unit.file, span));
  };
  for (const item of items)
    if (item.kind === "element" && item.label) refuseFixed(item.label.text, "the label", item.label);
  for (const { key, form, start, end } of fields ? unit.code.fieldsOf(fields.text) : []) {
    const span = { start: fields!.start + start, end: fields!.start + end };
    const message = "A node's field is a value. For a getter or a setter, build the node in an action.";
    if (form === "accessor") problems.report("syntax", message, placeIn(unit.file, span));
    else if (key !== null) refuseFixed(key, "this one", span);
  }
}
