/** Counts a parser's work without a clock, and without knowing how its code is laid out. */
import { createContext, runInContext } from "node:vm";
import { parse } from "@babel/parser";
import { subtreesOf } from "../../src/code/trees.js";
import { applyEdits, type Edit } from "../../src/codegen/assembly/edit.js";
import { compileSync } from "../../src/node/index.js";

const HAS_BODY = /Function|Method$|^(For|While|DoWhile)\w*Statement$/;

/** Adds a call of `countSteps` to the body of every function and loop. */
function withCounting(text: string): string {
  const edits: Edit[] = [];
  const insert = (at: number, text: string) => edits.push({ start: at, end: at, text });
  const visit = (node, isBody: boolean) => {
    const [open, close] = node.type.endsWith("Statement") ? ["{ countSteps(); ", "}"] : ["(countSteps(), ", ")"];
    if (isBody) insert(node.start, open);
    for (const child of subtreesOf(node)) visit(child, child === node.body && HAS_BODY.test(node.type));
    if (isBody) insert(node.end, close);
  };
  visit(parse(text, { attachComment: false, createParenthesizedExpressions: true }).program, false);
  return applyEdits({ text, regions: [] }, edits).text;
}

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

/** `stepsOf` runs code that uses the exports, and throws `TooManySteps` rather than pass the limit. */
export function countingModule(source: string, options: object) {
  const { code } = compileSync(source, { ...options, format: "commonjs" });
  let [steps, allowed] = [0, Infinity];
  const countSteps = (count = 1) => {
    if ((steps += count) > allowed) throw new TooManySteps(`More than ${allowed} steps`);
  };
  const exports = runInContext(
    `(countSteps, module = {}) => {\n${COUNT_SEARCHES}\n{\n${withCounting(code)}\n}\nreturn module.exports;\n}`,
    createContext(),
  )(countSteps);
  const stepsOf = (use: () => unknown, limit = Infinity) => {
    [steps, allowed] = [0, limit];
    use();
    return steps;
  };
  return { exports, stepsOf };
}

/** Gives a `tryParse` that adds its `steps` to the result, and throws `TooManySteps` rather than pass the limit. */
export async function countingParser({
  source,
  filename,
  cache,
  withComments,
}: {
  source: string;
  filename: string;
  cache?: boolean;
  /** Count `parseWithComments` instead. */
  withComments?: boolean;
}) {
  const { exports, stepsOf } = countingModule(source, { filename, cache, with: withComments ? "comments" : [] });
  return (input: string, limit: number) => {
    let result;
    const steps = stepsOf(() => (result = (exports.parseWithComments ?? exports.tryParse)(input)), limit);
    return { ...result, steps };
  };
}
