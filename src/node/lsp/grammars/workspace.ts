/** The grammars that the server sees: the client's open documents, and for all else the disk. */
import { readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { GrammarDocument } from "../../../editor/grammar/index.js";
import { sourceFile, type SourceFile } from "../../../ir/source.js";
import { importedPath, type GrammarReader } from "../../../resolve/find-grammar.js";
import { decodeSource } from "../../decode.js";
import { realPath, stampOf } from "../../files.js";
import { nodeHost } from "../../host.js";
import type { Session } from "../session.js";
import { Source } from "../source.js";
import { recordingReader, type Snapshot } from "../snapshot.js";

const GRAMMAR_FILE = /\.(fex|peggy|pegjs)$/i;

/** A workspace may be a whole home folder. */
const MOST_FOLDERS = 10_000;

export interface OpenGrammar {
  source: Source;
  document: GrammarDocument;
  /** Its imports are filled in as the document reads them. */
  snapshot: Snapshot;
}

interface Entry {
  path: string;
  source: Source;
  /** With the stamp of each file that it has read or looked for. */
  read?: OpenGrammar & { stamps: Map<string, Source | string> };
}

export class Workspace {
  readonly #session: Session;
  readonly #encoding: string | undefined;
  readonly #readFromDisk: GrammarReader;
  /** By URI. */
  readonly #entries = new Map<string, Entry>();
  /** The same, by real path. */
  readonly #byPath = new Map<string, Entry>();

  constructor(session: Session, encoding: string | undefined) {
    this.#session = session;
    this.#encoding = encoding;
    this.#readFromDisk = nodeHost(encoding).readGrammar!;
  }

  update(source: Source, languageId: string): void {
    const entry = { source, path: this.#entries.get(source.uri)?.path ?? this.#pathOf(source.uri, languageId) };
    this.#entries.set(source.uri, entry);
    this.#byPath.set(realPath(entry.path), entry);
  }

  /** Gives the path that the document had. */
  close(uri: string): string | undefined {
    const entry = this.#entries.get(uri);
    this.#entries.delete(uri);
    for (const [path, each] of this.#byPath) if (each === entry) this.#byPath.delete(path);
    return entry?.path;
  }

  /** The same object for as long as neither the document nor a grammar that it reads has changed. */
  grammarAt(uri: string): OpenGrammar {
    const entry = this.#entries.get(uri)!;
    const { path, source, read } = entry;
    if (read && [...read.stamps].every(([each, stamp]) => this.#stampOf(each) === stamp)) return read;
    const snapshot: Snapshot = { path, text: source.text, imports: {} };
    const stamps = new Map<string, Source | string>();
    const document = new GrammarDocument(sourceFile(path, source.text), {
      identify: realPath,
      readGrammar: recordingReader(snapshot, this.#read),
      onImport: (each) => void stamps.set(each, stamps.get(each) ?? this.#stampOf(each)),
    });
    // That reads the imports.
    void document.inspection;
    entry.read = { source, document, snapshot, stamps };
    return entry.read;
  }

  /** A file that a result names, with the client's own URI if it has that open. */
  sourceOf({ path, text }: Pick<SourceFile, "path" | "text">): Source {
    const open = this.#byPath.get(realPath(path))?.source;
    return open?.text === text ? open : new Source(open?.uri ?? pathToFileURL(path).href, text);
  }

  /** The other open grammars, and those in the workspace's folders. Outside of those, the ones beside this one. */
  *othersThan({ file }: GrammarDocument): Generator<GrammarDocument> {
    const folders = this.#folders();
    const isInside = folders.some((folder) => file.path.startsWith(join(folder, "/")));
    const found = [...grammarsIn(folders, true), ...(isInside ? [] : grammarsIn([dirname(file.path)], false))];
    const seen = new Set([realPath(file.path)]);
    for (const path of [...[...this.#entries.values()].map((entry) => entry.path), ...found]) {
      const real = realPath(path);
      const text = seen.has(real) ? undefined : (this.#byPath.get(real)?.source.text ?? this.#textOnDisk(path));
      seen.add(real);
      if (text === undefined) continue;
      yield new GrammarDocument(sourceFile(path, text), { identify: realPath, readGrammar: this.#read });
    }
  }

  readonly #read: GrammarReader = (specifier, importer) => {
    const inBuffer = (path: string): ReturnType<GrammarReader> => {
      const text = this.#byPath.get(realPath(path))?.source.text;
      return text === undefined ? undefined : { path, text };
    };
    // An open document need not be on the disk yet, and one that is in a package is only found through the disk.
    const beside = inBuffer(importedPath(specifier, importer, realPath));
    const stored = beside ? undefined : this.#readFromDisk(specifier, importer);
    return beside ?? (stored && (inBuffer(stored.path) ?? stored));
  };

  #textOnDisk(path: string): string | undefined {
    try {
      return decodeSource(readFileSync(path), path, this.#encoding);
    } catch {
      // What cannot be read names nothing.
      return undefined;
    }
  }

  #stampOf(path: string): Source | string {
    return this.#byPath.get(realPath(path))?.source ?? stampOf(path);
  }

  #folders(): string[] {
    const { workspaceFolders, rootUri } = this.#session.client;
    const uris = workspaceFolders?.map(({ uri }) => uri) ?? (rootUri ? [rootUri] : []);
    return uris.flatMap((uri) => filePathOf(uri) ?? []);
  }

  /** A document that is no file stands in the first folder. The path's ending gives the dialect. */
  #pathOf(uri: string, languageId: string): string {
    const path = filePathOf(uri) ?? join(this.#folders()[0] ?? process.cwd(), encodeURIComponent(uri));
    return !GRAMMAR_FILE.test(path) && /^peg(gy|js)$/.test(languageId) ? `${path}.peggy` : path;
  }
}

function filePathOf(uri: string): string | undefined {
  try {
    return fileURLToPath(uri);
  } catch {
    return undefined;
  }
}

/** It leaves out packages, hidden folders and links to folders. */
function* grammarsIn(roots: readonly string[], descends: boolean): Generator<string> {
  const folders = [...roots];
  for (const folder of folders) {
    let entries;
    try {
      entries = readdirSync(folder, { withFileTypes: true });
    } catch {
      continue;
    }
    for (const entry of entries) {
      const path = join(folder, entry.name);
      if (entry.isFile() && GRAMMAR_FILE.test(entry.name)) yield path;
      const isSearched = descends && entry.isDirectory() && !/^\.|^node_modules$/.test(entry.name);
      if (isSearched && folders.length < MOST_FOLDERS) folders.push(path);
    }
  }
}
