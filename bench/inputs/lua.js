/** A Lua module of about `size` characters: functions with the usual mix of statements, tables and comments. */
import { asRead, fill } from "./random.js";

function variable(random) {
  const { either, name, word } = random;
  return either(
    name,
    name,
    name,
    () => `self.${name()}`,
    () => `${name()}.${word()}`,
    () => `${name()}[${word()}]`,
  );
}

function call(random, depth) {
  const callee = random.chance(0.3) ? `${random.name()}:${random.word()}` : variable(random);
  return `${callee}(${random.some(0, 3, () => expression(random, depth - 1)).join(", ")})`;
}

function operand(random) {
  if (random.chance(0.55)) return variable(random);
  return random.either(
    () => String(random.integer(0, 300)),
    () => random.pick("nil", "true", "false", "0xFF", random.decimal()),
    () => `"${random.words(1, 4)}${random.chance(0.1) ? "\\n" : ""}"`,
  );
}

function expression(random, depth = 2) {
  if (depth <= 0 || random.chance(0.45)) return operand(random);
  const inner = () => expression(random, depth - 1);
  return random.either(
    () => `${inner()} ${random.pick("+", "-", "*", "/", "..", "and", "or")} ${inner()}`,
    () => `(${inner()} ${random.pick("+", "-")} ${inner()}) * ${operand(random)}`,
    () => `${random.pick("not ", "#", "-")}${variable(random)}`,
    () => call(random, depth),
    () => call(random, depth),
    () => `{ ${random.some(1, 4, () => `${random.pick("", `${random.word()} = `)}${inner()}`).join(", ")} }`,
  );
}

const condition = (random) => `${variable(random)} ${random.pick("==", "~=", "<", ">=")} ${expression(random, 1)}`;

function statement(random, depth) {
  const { either, name } = random;
  if (depth === 0 || random.chance(0.7)) {
    return either(
      () => [`local ${name()} = ${expression(random)}`],
      () => [`${variable(random)} = ${expression(random)}`],
      () => [`${call(random, 2)}${random.chance(0.3) ? ` -- ${random.words(3, 8)}` : ""}`],
    );
  }
  const body = () => block(random, depth - 1);
  return either(
    () => [`if ${condition(random)} then`, ...body(), "end"],
    () => [`if ${condition(random)} then`, ...body(), `elseif ${name()} then`, ...body(), "else", ...body(), "end"],
    () => [`for i = 1, #${name()} do`, ...body(), "end"],
    () => [`for key, ${name()} in pairs(${variable(random)}) do`, ...body(), "end"],
    () => [`while ${condition(random)} do`, ...body(), `  if ${name()} then break end`, "end"],
    () => [`local ${name()} = function(${name()})`, ...body(), "end"],
  );
}

const block = (random, depth) =>
  random
    .some(1, 4, () => statement(random, depth))
    .flat()
    .map((line) => `  ${line}`);

function definition(random) {
  const head = random.pick("local function ", "function M.", "function M:");
  return [
    `-- ${random.words(4, 10)}`,
    `${head}${random.name()}(${random.some(0, 3, random.name).join(", ")})`,
    ...block(random, 3),
    `  return ${expression(random)}`,
    "end\n",
  ].join("\n");
}

export const luaModule = (size) => asRead(`local M = {}\n\n${fill(size, definition).join("\n")}\nreturn M\n`);
