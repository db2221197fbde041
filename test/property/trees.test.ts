/** Syntax trees hold their text, have the errors of `parse` and the reference evaluator's nodes, and survive edits. */
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import type { Parser } from "../../src/core/parser.js";
import { analyze } from "../../src/node/index.js";
import type { ParseError } from "../../src/runtime/errors/parse-error.js";
import type { SyntaxTree } from "../../src/runtime/tree/syntax-tree.js";
import { examplesFolder } from "../examples/examples.js";
import { samples } from "../examples/samples.js";
import { NoVerdict, readGrammar, referenceParse, referenceTree, type Grammar } from "../reference/index.js";
import type { TextFile } from "../support/folder.js";
import { difference, findFault, withoutStacks, type Difference, type Judge } from "./compare.js";
import { featuresFor, FEX_FEATURES, generateBlocks, generateGrammar, PEGGY_FEATURES } from "./generate/index.js";
import { inputsFor } from "./inputs.js";
import { buildParser, TooManyCalls, withoutHanging, type Build } from "./parsers.js";
import { Random } from "./random.js";
import { forSeeds, TIMEOUT } from "./seeds.js";
import { firstErrorFault, orderFault, printed, shapeFault, skipFault } from "./tree-checks.js";
import { editFault, typingFault } from "./tree-edits.js";

/** A tree parses more than once with one set of options, so the per-parse block empties this log. */
function freshOptions() {
  const log: unknown[] = [];
  const push = (entry: unknown) =>
    Array.prototype.push.call(entry === "start" ? Object.assign(log, { length: 0 }) : log, entry);
  return { log: Object.defineProperty(log, "push", { value: push }) };
}

/** The generator may write an `@` where Peggy refuses it. */
function peggyGrammar(seed: number, random: Random): TextFile[] {
  const files = generateGrammar(random, featuresFor(seed, random, PEGGY_FEATURES), "peggy");
  const { diagnostics } = analyze(files[0]!.text, { filename: files[0]!.name });
  return diagnostics.some(({ message }) => message.startsWith('"@" has no effect'))
    ? peggyGrammar(seed, random)
    : files;
}

function grammarFor(seed: number, random: Random): TextFile[] {
  if (seed % 5 === 0) return peggyGrammar(seed / 5, random);
  const features = featuresFor(seed, random, FEX_FEATURES);
  if (seed % 10 !== 1) return generateGrammar(random, features, "fex");
  return generateBlocks(
    random,
    features.filter((feature) => !["indentation", "imports", "extends"].includes(feature)),
  );
}

function guarded(check: () => Difference | undefined, seconds?: number): Difference | undefined {
  try {
    return withoutHanging(check, seconds);
  } catch (error) {
    if (error instanceof TooManyCalls) return undefined;
    // A shrunk grammar has lost a name.
    if (/^ReferenceError: (v\d+|n\d+|log|state|touch) /.test(String(error))) return undefined;
    return { kind: `exception (${String(error).slice(0, 30)})`, got: String(error), wanted: "a tree" };
  }
}

/** By the generated actions, which need not run for a tree. */
const isRaised = ({ message }: ParseError) => /^(Expected )?t\d+\b/.test(message);

/** `isByAction` tells the errors that a tree need not have. */
function errorFault(parser: Parser, tree: SyntaxTree, isByAction: (error: ParseError) => boolean) {
  const result = parser.tryParse(tree.text, freshOptions());
  const errors = result.ok ? [] : result.errors;
  return errors.some(isByAction) ? undefined : firstErrorFault(tree, errors[0]);
}

/** With effects, `parse` backtracks as plainly as the oracle does. */
function isExponential(grammar: Grammar, input: string): boolean {
  try {
    const mayHaveEffects =
      grammar.root.name.endsWith(".peggy") || grammar.files.some(({ syntax }) => syntax.perParseCode);
    if (mayHaveEffects) referenceParse(grammar, input, freshOptions());
    return false;
  } catch (error) {
    if (error instanceof NoVerdict) return error.message.includes("too long");
    throw error;
  }
}

function oracleTree(grammar: Grammar, input: string) {
  // The oracle knows Peggy's characters and lines only where they are those of fex.
  if (grammar.root.name.endsWith(".peggy") && /[^ -~\n]/.test(input)) return undefined;
  try {
    return referenceTree(grammar, input, freshOptions());
  } catch (error) {
    if (error instanceof NoVerdict) return undefined;
    throw error;
  }
}

test("a tree holds its text, the errors of parse, and the oracle's nodes", { timeout: TIMEOUT }, async () => {
  const tally = { valid: 0, invalid: 0, all: 0 };
  const judge: Judge = (files) => {
    const grammar = readGrammar(files);
    return (parser, input) =>
      guarded(() => {
        if (isExponential(grammar, input)) return undefined;
        const { ok } = parser.tryParse(input, freshOptions());
        const tree = parser.parseTree(input, freshOptions());
        const wanted = ok ? oracleTree(grammar, input) : undefined;
        tally.all++;
        if (wanted) tally.valid++;
        if (!ok) tally.invalid++;
        return (
          shapeFault(tree, input) ??
          errorFault(parser, tree, isRaised) ??
          orderFault(tree) ??
          skipFault(tree, files) ??
          (wanted && difference("tree", printed(tree.root), printed(wanted)))
        );
      });
  };
  await forSeeds(20, (seed) => {
    const random = new Random(seed);
    const files = grammarFor(seed, random);
    const builds: Build[] = [{ by: "js" }, { by: "js", shortestSubtree: 2 }, { by: "js", passes: [] }, { by: "ts" }];
    return findFault(judge, files, inputsFor(readGrammar(files), random, 30), [
      { ...random.pick(builds), hasTree: true },
    ]);
  });
  if (tally.all > 400) expect(Math.min(tally.valid, tally.invalid) / tally.all).toBeGreaterThan(0.15);
});

const editing: Judge = (files) => {
  const grammar = readGrammar(files);
  return (parser, input) =>
    guarded(() => {
      if (isExponential(grammar, input)) return undefined;
      // This throws if a shrunk grammar has lost a name.
      const { ok } = parser.tryParse(input, freshOptions());
      const parseTree = (text: string) => parser.parseTree(text, freshOptions());
      const check = (tree: SyntaxTree) =>
        skipFault(tree, files) ?? (isExponential(grammar, tree.text) ? undefined : errorFault(parser, tree, isRaised));
      return (
        (ok ? typingFault(parseTree, input.slice(0, 30)) : undefined) ??
        editFault(parseTree, input, new Random(input.length), 4, check)
      );
    });
};

/** Makes the grammar one of a list of its texts. */
function asList(files: TextFile[]): TextFile[] {
  const home = files.find(({ text }) => !text.startsWith("#extends"))!;
  const text = home.text.replace(/^(?:#\w+ )*(Lines|R0)\b/m, 'List = $1 ("@" $1)*\n$&');
  return files.map((file) => (file === home ? { ...file, text } : file));
}

test("edits give the tree of a fresh parse", { timeout: TIMEOUT }, () =>
  forSeeds(10, (seed) => {
    const random = new Random(seed);
    const files = grammarFor(seed, random);
    const grammar = readGrammar(files);
    const records = inputsFor(grammar, random, 20);
    // Repairs take most of the time, and the edits bring errors of their own.
    const valid = records.filter((record) => oracleTree(grammar, record));
    const record = () => random.pick(valid.length > 0 && random.chance(0.85) ? valid : records);
    const texts = random.several(6, 6, () => random.several(1, 4, record).join("@"));
    return findFault(editing, asList(files), texts, [
      { by: "js", hasTree: true, shortestSubtree: random.pick([1, 1, 2, 6]) },
    ]);
  }),
);

/** A long text from each example's samples. */
const LONG_TEXTS: Record<string, (parts: string[]) => string> = {
  json: (parts) =>
    `[${parts.map((part, index) => (index % 8 ? part : `{"k": [${parts.slice(0, index / 4).join(", ")}]}`)).join(",\n")}]`,
  lua: (parts) => `${parts.map((part) => `do ${part.replace(/^#!.*/, "")}\nend`).join("\n")}`,
  outline: (parts) => parts.map((part, index) => part.replace(/^(?=.)/gm, index % 8 ? "  " : "")).join(""),
  toml: (parts) => parts.join(""),
  csv: (parts) => parts.join("\n"),
  graphql: (parts) => parts.join("\n"),
};

function withSlips(text: string, count: number, random: Random): string {
  for (let slip = 0; slip < count; slip++) {
    const at = random.below(text.length);
    text =
      text.slice(0, at) +
      random.pick(["", "", text[random.below(text.length)]!, "?"]) +
      text.slice(at + random.below(3));
  }
  return text;
}

function exampleParser(name: string, shortestSubtree: number | undefined) {
  const files = [{ name: `${name}.fex`, text: readFileSync(`${examplesFolder}${name}.fex`, "utf8") }];
  return buildParser(files, { by: "js", hasTree: true, shortestSubtree });
}

test("so they do in long texts of the example grammars, with many errors", { timeout: TIMEOUT }, () => {
  const names = Object.keys(LONG_TEXTS);
  const parsers = new Map<number, Parser>();
  return forSeeds(names.length, async (seed) => {
    const [random, name, kind] = [new Random(seed), names[seed % names.length]!, seed % (names.length * 2)];
    // Every other round has shorter texts, and reuses shorter matches.
    const isShort = kind >= names.length;
    if (!parsers.has(kind)) parsers.set(kind, await exampleParser(name, isShort ? 6 : undefined));
    const parser = parsers.get(kind)!;
    const parts = random.several(isShort ? 3 : 10, isShort ? 6 : 20, () => random.pick(samples[name]));
    const text = withSlips(LONG_TEXTS[name]!(parts), random.below(parts.length), random);
    const check = (tree: SyntaxTree) => errorFault(parser, tree, ({ expected }) => !expected);
    const edit = () => editFault((each) => parser.parseTree(each), text, random, 6, check);
    const fault = await withoutStacks(async () => guarded(edit, 100));
    return fault && `Wrong ${fault.kind} from ${name}.fex\n${JSON.stringify(fault)}`;
  });
});
