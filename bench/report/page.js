/** Puts the figures of a whole run into the manual. */
import { readFileSync, writeFileSync } from "node:fs";
import { arch, availableParallelism, cpus, totalmem, type } from "node:os";
import { speedChart } from "./chart.js";
import { figureTable } from "./table.js";

const PAGE = new URL("../../docs/performance.md", import.meta.url);
const CHART = new URL("performance.svg", PAGE);
const MARKED = /(?<=<!-- figures -->\n)[^]*(?=<!-- end of figures -->)/;

const PEERS = [
  "peggy",
  "chevrotain",
  "parsimmon",
  "ohm-js",
  "papaparse",
  "smol-toml",
  "luaparse",
  "graphql",
  "jsonc-parser",
  "@msgpack/msgpack",
  "udsv",
  "acorn",
  "@lezer/json",
  "web-tree-sitter",
  "tree-sitter-json",
  "@tree-sitter-grammars/tree-sitter-lua",
];

function versionOf(name) {
  return JSON.parse(readFileSync(new URL(`../../node_modules/${name}/package.json`, import.meta.url), "utf8")).version;
}

function conditions() {
  const processor = `${cpus()[0]?.model.trim() ?? arch()}, ${availableParallelism()} cores`;
  const machine = `${processor}, ${Math.round(totalmem() / 2 ** 30)} GB, ${type()} ${arch()}`;
  const peers = PEERS.map((name) => `${name} ${versionOf(name)}`).join(", ");
  return `Measured with Node ${process.versions.node} on ${machine}.\nPeers: ${peers}.`;
}

export function withFigures(page, figures) {
  if (!MARKED.test(page)) throw new Error("docs/performance.md has lost the comments that mark its figures.");
  return page.replace(MARKED, () => `\n${figureTable(figures)}\n\n${conditions()}\n\n`);
}

export function writePage(figures) {
  writeFileSync(PAGE, withFigures(readFileSync(PAGE, "utf8"), figures));
  writeFileSync(CHART, speedChart(figures.find(({ chart }) => chart).chart));
}
