/** What the `import` and `export` statements of a module say. */
import type * as Js from "@babel/types";
import { DEFAULT_LOCAL, type CodeExport, type CodeImport, type ExportMark, type ImportBinding } from "../ir/code.js";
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

/** `export { a as b } from "m"` is an import of `a`, and an export of that as `b`. */
function reexportBindings({ specifiers, exportKind }: Js.ExportNamedDeclaration): ImportBinding[] {
  return specifiers.map((each) => ({
    imported: each.type === "ExportSpecifier" ? keyName(each.local)! : "*",
    local: `export ${keyName(each.exported)}`,
    typeOnly: exportKind === "type" || (each.type === "ExportSpecifier" && each.exportKind === "type"),
  }));
}

/** The statements that name another module. */
export function importsOf({ statements, top, exportedNames }: Outline, text: string): CodeImport[] {
  return statements.flatMap((node) => {
    if (!("source" in node) || !node.source) return [];
    const reexport = node.type !== "ImportDeclaration";
    const isAll = node.type === "ExportAllDeclaration";
    const bindings =
      node.type === "ImportDeclaration"
        ? importBindings(node)
        : node.type === "ExportNamedDeclaration"
          ? reexportBindings(node)
          : [];
    const isUsed = bindings.some(({ local }) => top.bindings.get(local)?.uses.length || exportedNames.has(local));
    const isBare = /^import\s*$/.test(text.slice(node.start!, node.source.start!));
    const passesAll = !isAll ? null : node.exportKind === "type" ? "types" : "values";
    const isKept = reexport || isBare || isUsed;
    return { ...spanOf(node), reexport, specifier: node.source.value, bindings, passesAll, isKept };
  });
}

export function isExport(node: Js.Node): node is Js.ExportDeclaration {
  return (
    node.type === "ExportNamedDeclaration" ||
    node.type === "ExportDefaultDeclaration" ||
    node.type === "ExportAllDeclaration"
  );
}

export function exportsOf({ statements, top }: Outline): Map<string, CodeExport> {
  const own = (local: string, isMarked = false): CodeExport => ({
    local,
    typeOnly: isMarked || top.bindings.get(local)?.kind === "type",
  });
  const entries = statements.flatMap((node): [string, CodeExport][] => {
    if (node.type === "ExportDefaultDeclaration") return [["default", own(defaultName(node) ?? DEFAULT_LOCAL)]];
    if (node.type !== "ExportNamedDeclaration") return [];
    if (node.declaration) return declaredBy(node.declaration).map((name) => [name, own(name)]);
    return reexportBindings(node).map(({ imported, local, typeOnly }, index) => [
      keyName(node.specifiers[index]!.exported)!,
      node.source ? { local, typeOnly } : own(imported, typeOnly),
    ]);
  });
  return new Map(entries);
}

function defaultName({ declaration }: Js.ExportDefaultDeclaration): string | undefined {
  return /Declar/.test(declaration.type) ? declaredBy(declaration)[0] : undefined;
}

export function exportMarksOf({ statements }: Outline): ExportMark[] {
  return statements.filter(isExport).flatMap((node): ExportMark | [] => {
    if (node.type === "ExportAllDeclaration" || ("source" in node && node.source)) return [];
    const { declaration } = node;
    if (!declaration) return { ...spanOf(node), before: "nothing" };
    const isValue = node.type === "ExportDefaultDeclaration" && !defaultName(node);
    const isType =
      /^TS(?:TypeAlias|Interface)/.test(declaration.type) && !("declare" in declaration && declaration.declare);
    return { start: node.start!, end: declaration.start!, before: isValue ? "value" : isType ? "type" : "declaration" };
  });
}

export function declaredBy(node: Js.Node): string[] {
  if (node.type === "VariableDeclaration") return node.declarations.flatMap(({ id }) => namesInPattern(id));
  return "id" in node && node.id ? namesInPattern(node.id) : [];
}
