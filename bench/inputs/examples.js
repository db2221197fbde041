/** For each example grammar, an input of about `size` characters or bytes. */
import { JSON_DOCUMENTS } from "./json.js";
import { luaModule } from "./lua.js";
import { PACKED_DOCUMENTS } from "./msgpack.js";
import { asRead, fill } from "./random.js";

function csvTable(size, remark) {
  const row = (random, id) =>
    [id, random.words(1, 2), random.instant(), random.decimal(), random.integer(0, 99), remark(random)].join(",");
  return asRead(`id,name,created,price,count,remark\n${fill(size, row).join("\n")}`);
}

/** Papa Parse splits a file without any quote by a quicker method. */
export const unquotedCsv = (size) => csvTable(size, (random) => random.words(0, 5));

const csvRemark = ({ chance, pick, word, words }) =>
  chance(0.7) ? words(0, 5) : `"${words(1, 3)}${pick(", ", ", ", "\n", ` ""${word()}"" `)}${words(1, 3)}"`;

const tomlPackage = ({ chance, decimal, instant, integer, name, some, word, words }) => `[[package]]
name = "${name()}"
version = "${integer(0, 9)}.${integer(0, 30)}.${integer(0, 9)}"
description = "${words(4, 10)}${chance(0.1) ? '\\n\\"new\\"' : ""}"
published = ${instant()}
downloads = ${integer(0, 1e6)} # ${words(2, 4)}
optional = ${chance(0.3)}
source = { path = '${word()}/${word()}', depth = ${integer(1, 9)} }
dependencies = [
${some(1, 5, () => `  "${name()}",\n`).join("")}]

[package.limits]
memory.soft = ${decimal()}
ports = [${some(1, 4, () => integer(1024, 65535)).join(", ")}]
`;

const term = ({ decimal, integer, pick }) =>
  pick(decimal(), `${integer(1, 99)} * (${decimal()} - pi)`, `sqrt(${decimal()}) / ${integer(1, 9)} ^ 2`);

function task(random, depth = 0) {
  const { chance, pick, some, word, words } = random;
  const line = `${"  ".repeat(depth)}${pick("", "[x] ", "[ ] ")}${words(2, 6)}${chance(0.3) ? ` @${word()}` : ""}\n`;
  return line + some(0, 3 - depth, () => task(random, depth + 1)).join("");
}

const filter = ({ integer, pick, word }) =>
  `(${word()}_id ${pick(`>= ${integer(0, 999)}`, `like '${word()}%'`, "is not null", "in (1, 2, 3)")} and "${word()}" <> 0)`;

const setting = ({ chance, integer, name, words }) =>
  `  // ${words(3, 8)}\n  { "${name()}": [${integer(0, 99)}, true,], ${chance(0.3) ? `/* ${words(1, 3)} */ ` : ""}"note": "${words(1, 4)}" },\n`;

function selection(random, depth = 0) {
  const { chance, integer, name, some, word } = random;
  const indent = "  ".repeat(depth + 1);
  if (chance(0.1)) return `${indent}...${word()}Fields\n`;
  const given = chance(0.3) ? `(first: ${integer(1, 99)}, after: $${word()}, order: { by: "${word()}" })` : "";
  const inner =
    depth < 3 && chance(0.4) ? ` {\n${some(1, 5, () => selection(random, depth + 1)).join("")}${indent}}` : "";
  return `${indent}${chance(0.1) ? `${word()}: ` : ""}${name()}${given}${chance(0.05) ? " @skip(if: $cached)" : ""}${inner}\n`;
}

const operation = (random, id) =>
  `query Q${id}($${random.word()}: ID!, $cached: Boolean = false) {\n${random.some(1, 4, () => selection(random)).join("")}}\n`;

const bulk = (text) => `$${Buffer.byteLength(text)}\r\n${text}\r\n`;
const streamEntry = (random, id) => `*3\r\n:${id}\r\n${bulk(random.name())}${bulk(random.words(2, 9))}`;

function redisArray(size) {
  const entries = fill(size, streamEntry);
  return new TextEncoder().encode(`*${entries.length}\r\n${entries.join("")}`);
}

export const EXAMPLE_INPUTS = {
  json: JSON_DOCUMENTS.records,
  jsonc: (size) => asRead(`[\n${fill(size, setting).join("")}]`),
  graphql: (size) => asRead(fill(size, operation).join("\n")),
  csv: (size) => csvTable(size, csvRemark),
  toml: (size) => asRead(fill(size, tomlPackage).join("\n")),
  lua: luaModule,
  msgpack: PACKED_DOCUMENTS.records,
  resp: redisArray,
  calculator: (size) => asRead(fill(size, term).join(" + ")),
  outline: (size) => asRead(fill(size, (random) => task(random)).join("")),
  query: (size) => asRead(`select name, count(*) as n from orders where ${fill(size, filter).join("\n  or ")}`),
};
