/** What an editor and `tsc` call a parser's types. */
import { readFileSync } from "node:fs";
import { join } from "node:path";
import ts from "typescript";
import { expect, test } from "vitest";
import { compile } from "../../src/node/index.js";
import { withFiles } from "../support/folder.js";
import { programOf } from "../support/typescript.js";

const GRAMMAR = `
#options { strict?: boolean }
Call = name:%ident arguments:Many<Argument>? rest:ConstArgument* => Call
Many<Item> = "(" @Item|1.., ","| ")"
Argument = name:%ident ":" value:Expr => Argument
ConstArgument = "!" name:%ident ":" value:Number => Argument
Expr
  = #left left:Expr op:"+" right:Expr => BinOp
  / #left left:Expr op:"*" right:Expr => BinOp
  / #atom "(" @Expr ")" / Number / Step / Date
Number = value:%nat => Number
Step = "." path:%list<%recover<Step, ";">, "/"> => Step
Date = "d" => Date { at: null as Date | null }
#start Tree = %nat / "[" @Many<Tree> "]"
`;

const SHOWN = {
  "call.arguments": "Argument[] | null",
  "call.rest": "ConstArgument[]",
  "call.arguments![0]!.value": "Expr",
  node: "P.Node",
  'node.type === "BinOp" ? node : never': "BinOp",
  'node.type === "Number" ? node : never': "Number",
  'node.type === "Step" ? node.path : never': "(Step | ErrorNode)[]",
  'node.type === "Date" ? node : never': "DateNode",
  'P.parse("", { startRule: "Tree" })': "Tree",
};

const PROGRAM = `import * as P from "./parser.js";
declare const never: never, node: P.Node;
const call = P.parse("");
${Object.keys(SHOWN)
  .map((expression, index) => `export const shown${index} = ${expression};`)
  .join("\n")}
export const wrong: string = call.arguments;
P.walk(call, { Step: (step, parent) => step.name + parent?.type, Missing() {} });
P.walk(call, { Step: (step, parent) => step.name + parent?.type });
`;

test.each([
  ["TypeScript", {}],
  ["declarations", { language: "js", declarations: true }],
])("hovers and errors have the author's names, from %s", async (_, options) => {
  const { code, declarations } = await compile(GRAMMAR, { with: "walk", format: false, ...options });
  const files = [
    { name: declarations ? "parser.d.ts" : "parser.ts", text: declarations ?? code },
    { name: "main.ts", text: PROGRAM },
  ];
  await withFiles(files, async (folder) => {
    const main = join(folder, "main.ts");
    const program = programOf([main], { strict: true, noEmit: true, target: ts.ScriptTarget.ES2022, types: [] });
    const [file, checker] = [program.getSourceFile(main)!, program.getTypeChecker()];
    const names = file.statements.filter(ts.isVariableStatement).flatMap((each) => each.declarationList.declarations);
    const hovers = names
      .filter(({ name }) => name.getText().startsWith("shown"))
      .map((each) =>
        checker.typeToString(
          checker.getTypeAtLocation(each.name),
          each,
          ts.TypeFormatFlags.UseAliasDefinedOutsideCurrentScope,
        ),
      );
    const sorted = (text: string) => text.match(/\w+|\[\]/g)!.sort();
    expect(hovers.map(sorted)).toEqual(Object.values(SHOWN).map(sorted));
    const errors = ts
      .getPreEmitDiagnostics(program)
      .map(({ messageText }) => ts.flattenDiagnosticMessageText(messageText, "\n"));
    expect(errors[0]).toContain("Type 'Argument[] | null' is not assignable to type 'string'");
    expect(errors.join()).toContain("Property 'name' does not exist on type 'Step'");
    expect(errors.join()).toContain("'Missing' does not exist in type 'Visitor'");
    expect(errors.join()).not.toContain("$");
  });
});

test("no type of an example shows a name that the generator made up", async () => {
  const filename = "grammar/examples/lua.fex";
  const { code } = await compile(readFileSync(filename, "utf8"), { filename, format: false });
  expect(code).toMatch(/^type While = \{ type: "While"/m);
  expect(code).not.toMatch(/\b(?:Value|Node)\$/);
});
