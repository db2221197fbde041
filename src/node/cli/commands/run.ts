import type { ParseOptions, Parser } from "../../../core/parser.js";
import { withBases } from "../../../resolve/lookup.js";
import type { ParseError } from "../../../runtime/errors/parse-error.js";
import { jsonPieces } from "../../../tools/json.js";
import { outlineLines } from "../../../tools/outline.js";
import { decodeChunks } from "../../decode.js";
import { attempt, markFailed, UsageError } from "../failure.js";
import type { GrammarFlags } from "../flags.js";
import { loadParser } from "../loading.js";
import { Observer, type ObserverFlags } from "../observer.js";
import { Progress } from "../progress.js";
import { inputChunks, inputName, readInput, readSource, STANDARD_STREAM } from "../read.js";
import { noSuchRule, startProblem, unitOf } from "../rules.js";
import { printAside, printProblem, write } from "../terminal.js";

export interface RunFlags extends GrammarFlags, ObserverFlags {
  text?: string;
  start?: string;
  options?: Record<string, unknown>;
  each?: boolean;
  tree?: boolean;
}

interface Reading {
  parser: Parser;
  path: string;
  flags: RunFlags;
  options: ParseOptions;
  observer: Observer;
}

const BATCH_SIZE = 1 << 16;

export async function run(grammar: string, files: string[], flags: RunFlags): Promise<void> {
  const { text, start, traceRules } = flags;
  if (text !== undefined && files.length > 0) throw new UsageError("Give either -e or files to parse, not both.");
  const unit = unitOf(readSource(grammar, flags.encoding), flags.encoding);
  const problem = start === undefined ? undefined : startProblem(start, unit);
  if (problem) throw new UsageError(problem);
  const unknown = traceRules?.find((name) => !unit.scope.has(name));
  const imports = withBases(unit).some(({ syntax }) => syntax.imports.length > 0);
  if (unknown && !imports) throw new UsageError(noSuchRule(unknown, unit));

  const { parser, blame } = await loadParser(unit, flags, { starts: start ? [start] : [], tree: flags.tree });
  const observer = new Observer(flags);
  for (const path of files.length > 0 ? files : [STANDARD_STREAM]) {
    const name = text === undefined ? inputName(path) : "<text>";
    if (name === inputName(STANDARD_STREAM) && process.stdin.isTTY) printAside("Type the input, then Ctrl+D.");
    const options = { ...flags.options, ...(start && { startRule: start }), grammarSource: name };
    await attempt(() =>
      (flags.tree ? printTree : flags.each ? printRecords : printWhole)({
        parser,
        path,
        flags,
        options,
        observer,
      }).catch((error: unknown) => {
        observer.flush();
        if (!(error instanceof parser.ParseError)) throw blame(error, name);
        printErrors(error.errors);
      }),
    );
  }
  observer.finish();
}

/** After recovery there are both errors and a value. */
async function printWhole({ parser, path, flags, options, observer }: Reading): Promise<void> {
  const input = flags.text ?? (await readInput(path, flags.encoding));
  const result = parser.tryParse(input, { ...options, ...observer.optionsFor(input) });
  observer.flush();
  if (!result.ok) markFailed();
  if (result.ok || result.value !== undefined) {
    for (const piece of jsonPieces(result.value, "indented")) await write(piece);
    await write("\n");
  }
  if (!result.ok) printErrors(result.errors);
}

async function printTree({ parser, path, flags, options }: Reading): Promise<void> {
  const tree = parser.parseTree(flags.text ?? (await readInput(path, flags.encoding)), options);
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
async function printRecords({ parser, path, flags, options, observer }: Reading): Promise<void> {
  const progress = new Progress(path);
  let batch = "";
  const flush = async (): Promise<void> => {
    observer.flush();
    if (batch) await write(batch);
    batch = "";
  };
  async function* bytes(): AsyncGenerator<Uint8Array> {
    for await (const chunk of inputChunks(path)) {
      yield chunk;
      await flush();
      progress.advance(chunk.length);
    }
  }

  const chunks = flags.text === undefined ? decodeChunks(bytes(), inputName(path), flags.encoding) : [flags.text];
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
