/** What TypeScript adds to a class: modifiers, `implements`, and parameters that are properties too. */
import type * as Js from "@babel/types";
import { namesInPattern } from "../../code/trees.js";
import { NeedsCompiler, type Editor } from "./editor.js";

const MODIFIERS = /\b(?:public|protected|private|readonly|override)\b\s*/g;

export function eraseInClass(editor: Editor, node: Js.Class): void {
  if (node.type === "ClassDeclaration" && node.abstract)
    editor.remove(node.start!, editor.after(node.start! + "abstract".length));
  const [first] = node.implements ?? [];
  if (first) editor.remove(editor.before(first.start!) - "implements".length, node.body.start!);
  for (const member of node.body.body) {
    if (member.type === "ClassProperty" && (member.declare || member.abstract)) continue;
    if (member.type === "ClassProperty" || member.type === "ClassPrivateProperty") {
      eraseAroundKey(editor, member);
      // Without its type or the next member's modifiers, a field could run into that member.
      if (!editor.textOf(member).endsWith(";")) editor.close(member, ";");
    } else if (member.type === "ClassMethod" || member.type === "ClassPrivateMethod") {
      eraseAroundKey(editor, member);
      if (member.kind === "constructor") assignProperties(editor, node, member);
    }
  }
}

type Member = Js.ClassProperty | Js.ClassPrivateProperty | Js.ClassMethod | Js.ClassPrivateMethod;

function eraseAroundKey(editor: Editor, member: Member): void {
  const { start, key } = member;
  for (const { 0: modifier, index } of editor.text.slice(start!, key.start!).matchAll(MODIFIERS))
    editor.remove(start! + index, start! + index + modifier.length);
  if (!member.optional && !("definite" in member && member.definite)) return;
  const mark = editor.after("computed" in member && member.computed ? editor.after(key.end!) + 1 : key.end!);
  editor.remove(mark, mark + 1);
}

/** `class { constructor(private a) {} }`  =>  `class { a; constructor(a) { this.a = a; } }` */
function assignProperties(
  editor: Editor,
  owner: Js.Class,
  { params, body }: Js.ClassMethod | Js.ClassPrivateMethod,
): void {
  const properties = params.filter((param) => param.type === "TSParameterProperty");
  if (properties.length === 0) return;
  for (const { start, parameter } of properties) editor.remove(start!, parameter.start!);
  const superCall = body.body.find(
    (each) =>
      each.type === "ExpressionStatement" &&
      each.expression.type === "CallExpression" &&
      each.expression.callee.type === "Super",
  );
  if (owner.superClass && !superCall) throw new NeedsCompiler("parameter properties with a nested call of super", body);
  const names = properties.flatMap(namesInPattern);
  editor.insert(owner.body.start! + 1, names.map((name) => ` ${name};`).join(""));
  const assignments = names.map((name) => ` this.${name} = ${name};`).join("");
  if (superCall) editor.close(superCall, editor.textOf(superCall).endsWith(";") ? assignments : `;${assignments}`);
  else editor.insert(body.start! + 1, assignments);
}
