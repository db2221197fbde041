/** Parsers are built as a user would build them, into `bench/out`, where a profile can point at their lines. */
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { compile } from "fex-peg";
import peggy from "peggy";

export const inProject = (path) => fileURLToPath(new URL(`../../${path}`, import.meta.url));

export function outputPath(name) {
  mkdirSync(inProject("bench/out"), { recursive: true });
  return join(inProject("bench/out"), name);
}

/** A grammar is `{ filename, source, folder?, cache?, extra? }`. `extra` is a word for `--with`. */
export function grammarAt(path, changes) {
  return {
    filename: basename(path),
    folder: inProject(dirname(path)),
    source: readFileSync(inProject(path), "utf8"),
    ...changes,
  };
}

export const exampleGrammar = (name) => grammarAt(`grammar/examples/${name}.fex`);

/** Valid in both dialects. Under this name, fex reads it as its own. */
export const JSON_GRAMMAR = grammarAt("bench/json.peggy", { filename: "json-twin.fex" });

async function importParser({ filename, cache, extra }, tool, code) {
  const path = outputPath(`${filename}${cache ? ".cached" : ""}${extra ? `.${extra}` : ""}.${tool}.js`);
  writeFileSync(path, code);
  const { parse, parseTree } = await import(pathToFileURL(path).href);
  return { parse, parseTree, code, path };
}

export async function buildWithFex(grammar) {
  const { source, filename, folder = ".", cache, extra } = grammar;
  const { code } = await compile(source, { filename: join(folder, filename), cache, language: "js", with: extra });
  return importParser(grammar, "fex", code);
}

export function buildWithPeggy(grammar) {
  const { source, cache = false } = grammar;
  return importParser(grammar, "peggy", peggy.generate(source, { output: "source", format: "es", cache }));
}

/** The `parsers` of a contest between the two compilers. */
export async function fexAndPeggy(grammar) {
  return { fex: (await buildWithFex(grammar)).parse, Peggy: (await buildWithPeggy(grammar)).parse };
}

/** The error of a parse that must fail. */
export function errorOf(parse, input) {
  try {
    parse(input);
  } catch (error) {
    if (error.location) return error;
    throw error;
  }
  throw new Error("A faulty input was accepted.");
}
