/** The script of the thread that holds the user's parser. Its code may loop, print or throw, and a new thread reloads it. */
import { readFileSync } from "node:fs";
import { resolve } from "node:path";
import { workerData } from "node:worker_threads";
import { startLoading } from "../../../core/load.js";
import type { Parser } from "../../../core/parser.js";
import { realFolder } from "../../../core/specifiers.js";
import { changeBetween } from "../../../editor/changes.js";
import { completionsAt } from "../../../editor/completion.js";
import { foldsIn } from "../../../editor/folding.js";
import { highlightsIn } from "../../../editor/highlights.js";
import type { EditorTree, Span } from "../../../editor/parser.js";
import { firstProblemsOf, problemsOf, type Problem } from "../../../editor/problems.js";
import { selectionsAt } from "../../../editor/selection.js";
import { GrammarError } from "../../../ir/diagnostics.js";
import { codesIn } from "../../../ir/traverse.js";
import { isRelative } from "../../../resolve/find-grammar.js";
import type { Unit } from "../../../resolve/unit.js";
import { decodeSource } from "../../decode.js";
import { stampOf } from "../../files.js";
import { nodeHost } from "../../host.js";
import { recordingReader, type Snapshot } from "../snapshot.js";
import { answerCalls } from "../thread.js";

export interface ParserData {
  grammar: string;
  encoding: string | undefined;
  /** For a thread that starts again: the texts that it had loaded, whatever the disk has by now. */
  good?: Snapshot | undefined;
}

export interface Status {
  /** Of each file that was read or looked for. */
  stamps: Map<string, string>;
  /** What was loaded, or else why nothing was. */
  snapshot?: Snapshot;
  failure?: string;
}

/** A document as it is now. */
interface Text {
  uri: string;
  text: string;
}

/** Of missing and dropped tokens. An error may have one of each. */
const MOST_FAULTS = 200;

/** An edit of up to this length seldom makes many errors. */
const SMALL_EDIT = 2000;

const { grammar, encoding, good } = workerData as ParserData;
const host = nodeHost(encoding);

const stamps = new Map([[grammar, stampOf(grammar)]]);
const trees = new Map<string, EditorTree>();
/** The documents that had few errors, and only small edits since. To count theirs first would take a walk of the tree. */
const nearlySound = new Set<string>();
const loading = load();
// `status` reports that.
loading.catch(() => {});

/** Notes the modules that the code names by a path, which may not be there yet. */
function watch(units: readonly Unit[]): void {
  for (const { file, code } of units) {
    for (const { specifier } of code.moduleCode.imports.filter((each) => isRelative(each.specifier))) {
      const path = resolve(realFolder(file.path, host), specifier);
      for (const each of [path, path.replace(/js$/, "ts")]) stamps.set(each, stampOf(each));
    }
  }
}

async function load(): Promise<{ parser: Parser; checksInActions: boolean; snapshot: Snapshot }> {
  const snapshot = good ?? { path: grammar, text: decodeSource(readFileSync(grammar), grammar, encoding), imports: {} };
  const readGrammar = recordingReader(snapshot, host.readGrammar!);
  const { job, instance } = startLoading(
    host,
    snapshot.text,
    { filename: grammar, readGrammar },
    {
      settings: { extras: ["complete", "tree"] },
      onImport: (path) => void stamps.set(path, stampOf(path)),
    },
  );
  watch(job.program.units);
  const facts = [...job.program.lowered.rules.values()].flatMap(({ body }) => codesIn(body)).map((code) => code.facts);
  const raises = facts.some(({ builtins }) => builtins.has("error") || builtins.has("expected"));
  const checksInActions = raises && !facts.some(({ effects }) => effects);
  return { parser: (await instance.run()) as Parser, checksInActions, snapshot };
}

async function treeOf({ uri, text }: Text): Promise<EditorTree> {
  const { parser } = await loading;
  const old = trees.get(uri);
  if (old?.text === text) return old;
  const edit = changeBetween(old?.text ?? "", text);
  if (!old || edit.text.length > SMALL_EDIT) nearlySound.delete(uri);
  const tree = old ? old.edit([edit], text) : parser.parseTree(text);
  trees.set(uri, tree);
  return tree;
}

/** A tree runs no action that steers nothing. Where none has effects, a parse can safely add what those refuse. */
async function problems(document: Text): Promise<Problem[]> {
  const [{ parser, checksInActions }, tree] = [await loading, await treeOf(document)];
  const found = nearlySound.has(document.uri)
    ? problemsOf(tree)
    : firstProblemsOf(tree, MOST_FAULTS, (text) => parser.parseTree(text));
  if (found.length < MOST_FAULTS / 2) nearlySound.add(document.uri);
  else nearlySound.delete(document.uri);
  if (found.length > 0 || !checksInActions) return found;
  try {
    const result = parser.tryParse(document.text);
    return problemsOf(tree, result.ok ? [] : result.errors.filter(({ tooDeep }) => !tooDeep));
  } catch (error) {
    return [{ start: 0, end: 0, message: `The grammar's code threw ${String(error)}.` }];
  }
}

const api = {
  async status(): Promise<Status> {
    return loading.then(
      ({ snapshot }) => ({ stamps, snapshot }),
      (error: unknown) => ({ stamps, failure: describeFailure(error) }),
    );
  },
  problems,
  completions: async (document: Text, offset: number) =>
    completionsAt((await loading).parser, await treeOf(document), offset).map(({ meta, ...item }) => item),
  highlights: async (document: Text, span: Span) => [...highlightsIn(await treeOf(document), span)],
  folds: async (document: Text) => foldsIn(await treeOf(document)),
  async selections(document: Text, offsets: number[]): Promise<Span[][]> {
    const tree = await treeOf(document);
    return offsets.map((offset) => selectionsAt(tree, offset));
  },
  close: (uri: string) => void trees.delete(uri),
};

function describeFailure(error: unknown): string {
  const first = error instanceof GrammarError && error.diagnostics.find(({ severity }) => severity === "error");
  if (!first) return `${grammar}: ${error instanceof Error ? error.message : String(error)}`;
  const { source, start } = first.location;
  return `${String(source)}:${start.line}:${start.column}: ${first.message}`;
}

export type ParserApi = typeof api;

answerCalls(api);
