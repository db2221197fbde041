/** Where code names a variable or a type. Scopes do not matter: to rename all of them alike keeps the meaning. */
import type * as Js from "@babel/types";
import type { Occurrence } from "../ir/code.js";
import { isExport } from "./imports.js";
import type { Outline } from "./model.js";
import { namesInPattern, subtreesOf } from "./trees.js";

export function occurrencesIn({ statements, shorthands }: Outline, names: ReadonlySet<string>): Occurrence[] {
  const found: Occurrence[] = [];
  const visit = (node: Js.Node, wanted: ReadonlySet<string>): void => {
    if (node.type === "ImportDeclaration" || (isExport(node) && "source" in node && node.source)) return;
    if (node.type === "ExportSpecifier") {
      const { name, start } = node.local;
      if (wanted.has(name)) found.push({ name, at: start!, role: start === node.exported.start ? "export" : "plain" });
      return;
    }
    if (node.type === "Identifier" && wanted.has(node.name))
      found.push({ name: node.name, at: node.start!, role: shorthands.has(node.start!) ? "property" : "plain" });
    const [inner, member] = [withoutProperties(node, wanted), memberNameOf(node)];
    for (const subtree of subtreesOf(node)) if (subtree !== member) visit(subtree, inner);
  };
  for (const statement of statements) visit(statement, names);
  return found;
}

/** The part of a node that names a property, and no variable. */
function memberNameOf(node: Js.Node): Js.Node | null | undefined {
  if ("computed" in node && node.computed) return undefined;
  if ("key" in node) return node.key;
  if ("property" in node) return node.property;
  if (node.type === "TSQualifiedName") return node.right;
  if (node.type === "TSImportType") return node.qualifier;
  return node.type === "TSEnumMember" || node.type === "PrivateName" ? node.id : undefined;
}

/** In `constructor(private a)`, the parameter is also a property, and so must keep its name. */
function withoutProperties(node: Js.Node, names: ReadonlySet<string>): ReadonlySet<string> {
  if (node.type !== "ClassMethod") return names;
  const properties = node.params.filter(({ type }) => type === "TSParameterProperty").flatMap(namesInPattern);
  return new Set([...names].filter((name) => !properties.includes(name)));
}
