import type { ParseOptions } from "../../../core/parser.js";
import { inputKindOf, withBases } from "../../../resolve/lookup.js";
import type { ParseError } from "../../../runtime/errors/parse-error.js";
import { jsonPieces } from "../../../tools/json.js";
import { outlineLines } from "../../../tools/outline.js";
import { attempt, markFailed, UsageError } from "../failure.js";
import type { GrammarFlags } from "../flags.js";
import { InputSource, type InputFlags } from "../input.js";
import { loadParser, type LoadedGrammar } from "../loading.js";
import { Observer, type ObserverFlags } from "../observer.js";
import { Progress } from "../progress.js";
import { readSource, STANDARD_STREAM } from "../read.js";
import { noSuchRule, startProblem, unitOf } from "../rules.js";
import { printAside, printProblem, write } from "../terminal.js";

export interface RunFlags extends GrammarFlags, ObserverFlags, InputFlags {
  start?: string;
  options?: Record<string, unknown>;
  each?: boolean;
  tree?: boolean;
}

interface Reading {
  parser: LoadedGrammar["parser"];
  source: InputSource;
  options: ParseOptions;
  observer: Observer;
}

const BATCH_SIZE = 1 << 16;

export async function run(grammar: string, files: string[], flags: RunFlags): Promise<void> {
  const { text, start, traceRules } = flags;
  if (text !== undefined && files.length > 0) throw new UsageError("Give either -e or files to parse, not both.");
  const unit = unitOf(readSource(grammar, flags.encoding), flags.encoding);
  const kind = inputKindOf(unit);
  if (flags.hex && kind !== "bytes") throw new UsageError(`--hex needs bytes, and ${grammar} reads ${kind}.`);
  if (flags.tree && kind !== "text") throw new UsageError(`--tree needs text, and ${grammar} reads ${kind}.`);
  const problem = start === undefined ? undefined : startProblem(start, unit);
  if (problem) throw new UsageError(problem);
  const unknown = traceRules?.find((name) => !unit.scope.has(name));
  const imports = withBases(unit).some(({ syntax }) => syntax.imports.length > 0);
  if (unknown && !imports) throw new UsageError(noSuchRule(unknown, unit));

  const { parser, blame } = await loadParser(unit, flags, { starts: start ? [start] : [], tree: flags.tree });
  const observer = new Observer(flags);
  for (const path of files.length > 0 ? files : [STANDARD_STREAM]) {
    const source = new InputSource(path, kind, flags);
    const { name } = source;
    if (text === undefined && path === STANDARD_STREAM && process.stdin.isTTY)
      printAside("Type the input, then Ctrl+D.");
    const options = { ...flags.options, ...(start && { startRule: start }), grammarSource: name };
    await attempt(() =>
      (flags.tree ? printTree : flags.each ? printRecords : printWhole)({ parser, source, options, observer }).catch(
        (error: unknown) => {
          observer.flush();
          if (!(error instanceof parser.ParseError)) throw blame(error, name);
          printErrors(error.errors);
        },
      ),
    );
  }
  observer.finish();
}

/** After recovery there are both errors and a value. */
async function printWhole({ parser, source, options, observer }: Reading): Promise<void> {
  const input = await source.whole();
  const result = parser.tryParse(input, { ...options, ...observer.optionsFor(input) });
  observer.flush();
  if (!result.ok) markFailed();
  if (result.ok || result.value !== undefined) {
    for (const piece of jsonPieces(result.value, "indented")) await write(piece);
    await write("\n");
  }
  if (!result.ok) printErrors(result.errors);
}

async function printTree({ parser, source, options }: Reading): Promise<void> {
  const tree = parser.parseTree(await source.text(), options);
  let batch = "";
  for (const line of outlineLines(tree.root)) {
    if ((batch += line).length < BATCH_SIZE) continue;
    await write(batch);
    batch = "";
  }
  await write(batch);
  if (tree.errors.length > 0) printErrors(tree.errors);
}

/** Reads on only when the output so far has been taken, so a slow reader holds the parser back. */
async function printRecords({ parser, source, options, observer }: Reading): Promise<void> {
  const progress = new Progress(source.path);
  let batch = "";
  const flush = async (): Promise<void> => {
    observer.flush();
    if (batch) await write(batch);
    batch = "";
  };
  const chunks = source.chunks(async (size) => {
    await flush();
    progress.advance(size);
  });
  try {
    for await (const record of parser.parseEach(chunks, { ...options, ...observer.optionsFor() })) {
      for (const piece of jsonPieces(record, "compact")) {
        if (batch.length >= BATCH_SIZE) await flush();
        batch += piece;
      }
      batch += "\n";
      progress.records++;
    }
  } finally {
    await flush();
    progress.end();
  }
}

function printErrors(errors: readonly ParseError[]): void {
  markFailed();
  for (const error of errors) printProblem(error.format());
}
