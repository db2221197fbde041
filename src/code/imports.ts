/** What the `import` and `export` statements of a module say. */
import type * as Js from "@babel/types";
import type { CodeImport, ImportBinding } from "../ir/code.js";
import type { Outline } from "./model.js";
import { keyName, namesInPattern, spanOf } from "./trees.js";

export function importBindings({ specifiers, importKind }: Js.ImportDeclaration): ImportBinding[] {
  return specifiers.map((each) => ({
    imported: importedName(each),
    local: each.local.name,
    typeOnly: importKind === "type" || (each.type === "ImportSpecifier" && each.importKind === "type"),
  }));
}

export function importedName(node: Js.ImportDeclaration["specifiers"][number]): string {
  if (node.type === "ImportSpecifier") return keyName(node.imported)!;
  return node.type === "ImportDefaultSpecifier" ? "default" : "*";
}

/** The statements that name another module. */
export function importsOf({ statements, top, exportedNames }: Outline, text: string): CodeImport[] {
  return statements.flatMap((node) => {
    if (!("source" in node) || !node.source) return [];
    const bindings = node.type === "ImportDeclaration" ? importBindings(node) : [];
    const isUsed = bindings.some(({ local }) => top.bindings.get(local)?.uses.length || exportedNames.has(local));
    const isBare = /^import\s*$/.test(text.slice(node.start!, node.source.start!));
    const reexport = node.type !== "ImportDeclaration";
    return { ...spanOf(node), reexport, specifier: node.source.value, bindings, isKept: reexport || isBare || isUsed };
  });
}

export function isExport(node: Js.Node): node is Js.ExportDeclaration {
  return (
    node.type === "ExportNamedDeclaration" ||
    node.type === "ExportDefaultDeclaration" ||
    node.type === "ExportAllDeclaration"
  );
}

/** The names under which a statement exports values and types. */
export function exportedBy(node: Js.Node): string[] {
  if (node.type !== "ExportNamedDeclaration") return [];
  return node.declaration ? declaredBy(node.declaration) : node.specifiers.map(({ exported }) => keyName(exported)!);
}

export function declaredBy(node: Js.Node): string[] {
  if (node.type === "VariableDeclaration") return node.declarations.flatMap(({ id }) => namesInPattern(id));
  return "id" in node && node.id ? namesInPattern(node.id) : [];
}
