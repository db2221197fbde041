/**
 * Takes TypeScript's own syntax out of a module, and leaves every other character as it is. The result runs as the
 * compiler's would, for the target ES2022. Imports and exports of types are left to `links.ts`.
 */
import type * as Js from "@babel/types";
import { subtreesOf } from "../../code/trees.js";
import { eraseInClass } from "./classes.js";
import { NeedsCompiler, type Editor } from "./editor.js";
import { lowerEnum, refuseMergedEnums } from "./enums.js";

/** Whether a statement or a class member leaves nothing behind. */
export function isTypeOnly(node: Js.Node): boolean {
  switch (node.type) {
    case "TSInterfaceDeclaration":
    case "TSTypeAliasDeclaration":
    case "TSDeclareFunction":
    case "TSDeclareMethod":
    case "TSIndexSignature":
    case "TSNamespaceExportDeclaration":
      return true;
    case "TSModuleDeclaration":
      return node.declare === true || !node.body || isTypeOnly(node.body);
    case "TSModuleBlock":
      return node.body.every(isTypeOnly);
    case "TSImportEqualsDeclaration":
      return node.importKind === "type";
    case "ExportNamedDeclaration":
    case "ExportDefaultDeclaration":
      return !!node.declaration && isTypeOnly(node.declaration);
    case "ClassProperty":
      return node.declare === true || node.abstract === true;
    default:
      return "declare" in node && node.declare === true;
  }
}

/** Throws `NeedsCompiler`. `see` is shown each node that stays. */
export function eraseTypes(editor: Editor, program: Js.Program, see: (node: Js.Node) => void): void {
  // Long chains of operators make trees that are too deep for recursion.
  const pending: [node: Js.Node, parent: Js.Node][] = [[program, program]];
  for (const [node, parent] of pending) {
    if (isTypeOnly(node)) {
      if (holdsList(parent)) editor.removeStatement(node);
      else editor.replace(node.start!, node.end!, ";");
      continue;
    }
    see(node);
    if ("body" in node && Array.isArray(node.body)) {
      // For `namespace` before a reserved word, Babel leaves a hole and reports nothing.
      if (!node.body.every(Boolean)) throw new NeedsCompiler("this namespace", node);
      refuseMergedEnums(node.body);
    }
    for (const child of erase(editor, node, parent)) pending.push([child, node]);
  }
}

function holdsList(node: Js.Node): boolean {
  return node.type === "SwitchCase" || ("body" in node && Array.isArray(node.body));
}

/** Returns the children that are still to be looked at. */
function erase(editor: Editor, node: Js.Node, parent: Js.Node): Js.Node[] {
  const [start, end] = [node.start!, node.end!];
  switch (node.type) {
    case "TSTypeAnnotation":
      // No line may end between an arrow function's parameters and its arrow.
      editor.remove(editor.before(start), end);
      return [];
    case "TSTypeParameterDeclaration":
      // Nor between `return` or `async` and those parameters.
      editor.remove(start, editor.text[editor.after(end)] === "(" ? editor.after(end) : end);
      return [];
    case "TSTypeParameterInstantiation":
      editor.remove(start, end);
      return [];
    case "TSAsExpression":
    case "TSSatisfiesExpression":
      eraseCast(editor, node, parent);
      return [node.expression];
    case "TSTypeAssertion":
      editor.replace(start, node.expression.start!, "(");
      editor.close(node, ")");
      return [node.expression];
    case "TSNonNullExpression":
      editor.remove(end - 1, end);
      return [node.expression];
    case "VariableDeclarator":
      if (node.definite) eraseMark(editor, node.id);
      break;
    case "Identifier":
    case "ObjectPattern":
    case "ArrayPattern":
      if (node.optional) eraseMark(editor, node);
      if (node.type !== "Identifier" || node.name !== "this" || !("params" in parent && parent.params[0] === node))
        break;
      editor.remove(start, editor.text[editor.after(end)] === "," ? editor.after(editor.after(end) + 1) : end);
      return [];
    case "ClassDeclaration":
    case "ClassExpression":
      eraseInClass(editor, node);
      return subtreesOf(node).filter(({ type }) => type !== "TSExpressionWithTypeArguments");
    case "TSEnumDeclaration":
      lowerEnum(editor, node);
      return node.members.flatMap(({ initializer }) => initializer ?? []);
    case "TSModuleDeclaration":
      throw new NeedsCompiler("a namespace that holds values", node);
    case "TSImportEqualsDeclaration":
    case "TSExportAssignment":
      throw new NeedsCompiler('"import =" and "export ="', node);
    case "Decorator":
      throw new NeedsCompiler("a decorator", node);
    case "ClassAccessorProperty":
      throw new NeedsCompiler('"accessor"', node);
    case "VariableDeclaration":
      if (node.kind.endsWith("using")) throw new NeedsCompiler('"using"', node);
      break;
  }
  return subtreesOf(node);
}

/** The `?` or `!` behind a variable's name. */
function eraseMark(editor: Editor, node: Js.Node): void {
  const annotation = "typeAnnotation" in node ? node.typeAnnotation : undefined;
  const end = annotation ? editor.before(annotation.start!) : node.end!;
  editor.remove(end - 1, end);
}

function eraseCast(editor: Editor, node: Js.TSAsExpression | Js.TSSatisfiesExpression, parent: Js.Node): void {
  const isCast = (each: Js.Node): each is typeof node =>
    each.type === "TSAsExpression" || each.type === "TSSatisfiesExpression";
  let inner = node.expression;
  while (isCast(inner)) inner = inner.expression;
  // `a + b as T * c` multiplies the sum.
  const groups = parent.type === "BinaryExpression" && inner.type === "BinaryExpression";
  if (groups) editor.insert(node.start!, "(");
  editor.replace(node.expression.end!, node.end!, groups ? ")" : "");
  // Behind a type, these start a new statement. Behind the expression they would not.
  const next = editor.after(node.end!);
  if (/[([`]/.test(editor.text.charAt(next))) editor.insert(next, ";");
}
