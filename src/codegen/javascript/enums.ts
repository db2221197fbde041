import type * as Js from "@babel/types";
import { keyName, subtreesOf } from "../../code/trees.js";
import { quote } from "../text.js";
import { NeedsCompiler, type Editor } from "./editor.js";

/**
 * `enum E { A, B = A | 2 }`  =>
 * `let E = ((E, add = …) => { add("A", 0); add("B", E.A | 2); return E; })({});`
 *
 * A number leads back to its name, and a string does not.
 */
export function lowerEnum(editor: Editor, node: Js.TSEnumDeclaration): void {
  const { name } = node.id;
  const keys = node.members.map(({ id }) => keyName(id)!);
  const add = `${name}$add`;
  const adding = `(key, value) => { ${name}[key] = value; if (typeof value !== "string") ${name}[value] = key; }`;
  let [from, text] = [node.start!, `let ${name} = ((${name}, ${add} = ${adding}) => {`];
  node.members.forEach(({ initializer }, index) => {
    text += ` ${add}(${quote(keys[index]!)}, `;
    if (!initializer) {
      text += index === 0 ? "0);" : `${name}[${quote(keys[index - 1]!)}] + 1);`;
      return;
    }
    editor.replace(from, initializer.start!, text);
    for (const member of membersIn(initializer, keys))
      editor.replace(member.start!, member.end!, `${name}.${member.name}`);
    [from, text] = [initializer.end!, ");"];
  });
  editor.replace(from, node.end!, `${text} return ${name}; })({});`);
}

export function refuseMergedEnums(statements: readonly Js.Node[]): void {
  const names = new Set<string>();
  for (const statement of statements) {
    const node = statement.type === "ExportNamedDeclaration" ? statement.declaration : statement;
    if (node?.type !== "TSEnumDeclaration") continue;
    if (names.has(node.id.name)) throw new NeedsCompiler("an enum that is declared twice", node);
    names.add(node.id.name);
  }
}

/** An initializer may name another member without naming the enum. */
function membersIn(node: Js.Node, keys: readonly string[]): Js.Identifier[] {
  if (node.type === "Identifier") return keys.includes(node.name) ? [node] : [];
  if (node.type === "MemberExpression" && !node.computed) return membersIn(node.object, keys);
  if (node.type === "TSAsExpression") return membersIn(node.expression, keys);
  if (/Function|Class|Object/.test(node.type)) throw new NeedsCompiler("this member of an enum", node);
  return subtreesOf(node).flatMap((child) => membersIn(child, keys));
}
