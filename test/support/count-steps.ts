/** Counts a parser's work without a clock, and without knowing how its code is laid out. */
import { createContext, runInContext } from "node:vm";
import ts from "typescript";
import { compile } from "../../src/node/index.js";

/** Adds a call of `countSteps` to the body of every function and loop. */
const countBodies: ts.TransformerFactory<ts.SourceFile> = (context) => {
  const { factory } = context;
  const count = () => factory.createCallExpression(factory.createIdentifier("countSteps"), [], []);
  const counted = (body: ts.Node) => {
    const first = factory.createExpressionStatement(count());
    if (ts.isBlock(body)) return factory.createBlock([first, ...body.statements]);
    return ts.isExpression(body)
      ? factory.createComma(count(), body)
      : factory.createBlock([first, body as ts.Statement]);
  };
  const visit = (node: ts.Node): ts.Node => {
    const body = ts.isIterationStatement(node, false) ? node.statement : ts.isFunctionLike(node) && node.body;
    return ts.visitEachChild(node, (child) => (child === body ? counted(visit(child)) : visit(child)), context);
  };
  return (file) => visit(file) as ts.SourceFile;
};

/** Searches loop inside the engine, so they count as the characters that they pass. */
const COUNT_SEARCHES = `
  const { exec } = RegExp.prototype;
  RegExp.prototype.exec = function (text) {
    const from = this.sticky || this.global ? this.lastIndex : 0;
    const match = exec.call(this, text);
    countSteps(Math.max(1, (match ? match.index + match[0].length : this.sticky ? from : text.length) - from));
    return match;
  };
  const { indexOf } = String.prototype;
  String.prototype.indexOf = function (text, from = 0) {
    const index = indexOf.call(this, text, from);
    countSteps(Math.max(1, (index < 0 ? this.length : index) - from));
    return index;
  };`;

export class TooManySteps extends Error {}

/** Gives a `tryParse` that adds its `steps` to the result, and throws `TooManySteps` rather than pass the limit. */
export async function countingParser({
  source,
  filename,
  cache,
}: {
  source: string;
  filename: string;
  cache?: boolean;
}) {
  const { code } = await compile(source, { filename, cache, pretty: false });
  const { outputText } = ts.transpileModule(code, {
    compilerOptions: { target: ts.ScriptTarget.ES2022, module: ts.ModuleKind.CommonJS },
    transformers: { before: [countBodies] },
  });
  let [steps, allowed] = [0, Infinity];
  const countSteps = (count = 1) => {
    if ((steps += count) > allowed) throw new TooManySteps(`More than ${allowed} steps`);
  };
  const { tryParse } = runInContext(
    `(countSteps, exports = {}) => {\n${COUNT_SEARCHES}\n{\n${outputText}\n}\nreturn exports;\n}`,
    createContext(),
  )(countSteps);
  return (input: string, limit: number) => {
    [steps, allowed] = [0, limit];
    return { ...tryParse(input), steps };
  };
}
