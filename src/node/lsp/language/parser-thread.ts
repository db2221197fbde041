/** The script of the thread that holds the user's parser. Its code may loop, print or throw, and a new thread reloads it. */
import { readFileSync } from "node:fs";
import { workerData } from "node:worker_threads";
import { startLoading } from "../../../core/load.js";
import type { Parser } from "../../../core/parser.js";
import { changeBetween } from "../../../editor/changes.js";
import { completionsAt } from "../../../editor/completion.js";
import { foldsIn } from "../../../editor/folding.js";
import { highlightsIn } from "../../../editor/highlights.js";
import type { EditorTree, Span } from "../../../editor/parser.js";
import { problemsOf, type Problem } from "../../../editor/problems.js";
import { selectionsAt } from "../../../editor/selection.js";
import { GrammarError } from "../../../ir/diagnostics.js";
import { codesIn } from "../../../ir/traverse.js";
import { decodeSource } from "../../decode.js";
import { stampOf } from "../../files.js";
import { nodeHost } from "../../host.js";
import { answerCalls } from "../thread.js";

export interface ParserData {
  grammar: string;
  encoding: string | undefined;
}

/** A document as it is now. */
interface Text {
  uri: string;
  text: string;
}

const { grammar, encoding } = workerData as ParserData;

/** The stamp of each file of the grammar, when it was read or looked for. */
const stamps = new Map([[grammar, stampOf(grammar)]]);
const trees = new Map<string, EditorTree>();
const loading = load();
// `status` reports that.
loading.catch(() => {});

async function load(): Promise<{ parser: Parser; checksInActions: boolean }> {
  const text = decodeSource(readFileSync(grammar), grammar, encoding);
  const { job, instance } = startLoading(
    nodeHost(encoding),
    text,
    { filename: grammar },
    {
      settings: { extras: ["complete", "tree"] },
      onImport: (path) => void stamps.set(path, stampOf(path)),
    },
  );
  const facts = [...job.program.lowered.rules.values()].flatMap(({ body }) => codesIn(body)).map((code) => code.facts);
  const raises = facts.some(({ builtins }) => builtins.has("error") || builtins.has("expected"));
  return { parser: (await instance.run()) as Parser, checksInActions: raises && !facts.some(({ effects }) => effects) };
}

async function treeOf({ uri, text }: Text): Promise<EditorTree> {
  const { parser } = await loading;
  const old = trees.get(uri);
  if (old?.text === text) return old;
  const tree = old ? old.edit([changeBetween(old.text, text)], text) : parser.parseTree(text);
  trees.set(uri, tree);
  return tree;
}

/** A tree runs no action that steers nothing. Where none has effects, a parse can safely add what those refuse. */
async function problems(document: Text): Promise<Problem[]> {
  const [{ parser, checksInActions }, tree] = [await loading, await treeOf(document)];
  if (tree.errors.length > 0 || !checksInActions) return problemsOf(tree);
  try {
    const result = parser.tryParse(document.text);
    return problemsOf(tree, result.ok ? [] : result.errors.filter(({ tooDeep }) => !tooDeep));
  } catch (error) {
    return [{ start: 0, end: 0, message: `The grammar's code threw ${String(error)}.` }];
  }
}

const api = {
  /** `failure` says why there is no parser. */
  async status(): Promise<{ stamps: Map<string, string>; failure: string | undefined }> {
    const failure = await loading.then(() => undefined, describeFailure);
    return { stamps, failure };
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
