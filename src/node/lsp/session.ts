/** What both servers do alike: the life cycle, the open documents, and cancellation. */
import {
  createConnection,
  ErrorCodes,
  LSPErrorCodes,
  MessageType,
  ResponseError,
  ShowMessageNotification,
  TextDocuments,
  TextDocumentSyncKind,
  type CancellationToken,
  type ClientCapabilities,
  type Connection,
  type InitializeParams,
  type ProtocolRequestType,
  type RequestHandler,
  type ServerCapabilities,
  type TextDocumentIdentifier,
} from "vscode-languageserver/node";
import { TextDocument } from "vscode-languageserver-textdocument";
import { VERSION } from "../../../generated/embedded.js";
import { Source } from "./source.js";

/** How often the disk is looked at. Not all clients can watch files, and none watches outside its workspace. */
const POLL_MILLISECONDS = 300;

export interface Listener {
  /** A document has been opened or edited. */
  changed(source: Source, languageId: string): void;
  closed(uri: string): void;
  /** Files on the disk may have changed. */
  poll(): void;
}

/** `isWanted` turns false when the client cancels the request. */
type Answer<Params, Result> = (source: Source, params: Params, isWanted: () => boolean) => Result | Promise<Result>;

export class Session {
  readonly connection: Connection = createConnection(process.stdin, process.stdout);
  /** The open documents, by URI. */
  readonly sources = new Map<string, Source>();
  /** What the client said when it started the server. */
  client: Partial<InitializeParams> & { capabilities: ClientCapabilities } = { capabilities: {} };
  #state: "new" | "running" | "shut down" = "new";

  get isRunning(): boolean {
    return this.#state === "running";
  }

  /** Serves until the client ends the process, or goes away. */
  listen(capabilities: ServerCapabilities, listener: Listener): void {
    const { connection } = this;
    const poll = (): void => this.guard(() => listener.poll());
    connection.onInitialize((params) => {
      [this.client, this.#state] = [{ ...params, capabilities: params.capabilities ?? {} }, "running"];
      const textDocumentSync = { openClose: true, change: TextDocumentSyncKind.Incremental, save: true } as const;
      return { capabilities: { textDocumentSync, ...capabilities }, serverInfo: { name: "fex", version: VERSION } };
    });
    connection.onInitialized(() => {
      poll();
      setInterval(poll, POLL_MILLISECONDS);
    });
    connection.onShutdown(() => void (this.#state = "shut down"));
    connection.onDidChangeWatchedFiles(poll);

    const documents = new TextDocuments(TextDocument);
    documents.onDidSave(poll);
    documents.onDidChangeContent(({ document }) => {
      const source = new Source(document.uri, document.getText(), document.version);
      this.sources.set(source.uri, source);
      this.guard(() => listener.changed(source, document.languageId));
    });
    documents.onDidClose(({ document: { uri } }) => {
      this.sources.delete(uri);
      this.guard(() => listener.closed(uri));
    });
    documents.listen(connection);
    connection.listen();
  }

  /** For a request about one document. If that is not open, the result is `null`. */
  answer<Params extends { textDocument: TextDocumentIdentifier }, Result, Part, Data, Options>(
    type: ProtocolRequestType<Params, Result | null, Part, Data, Options>,
    answer: Answer<Params, NoInfer<Result> | null | undefined>,
  ): void {
    const handler = async (params: Params, token: CancellationToken): Promise<Result | null> => {
      if (this.#state === "new") throw new ResponseError(ErrorCodes.ServerNotInitialized, 'Send "initialize" first.');
      if (!this.isRunning) throw new ResponseError(ErrorCodes.InvalidRequest, "The server has been shut down.");
      const isWanted = (): boolean => !token.isCancellationRequested;
      const source = this.sources.get(params.textDocument.uri);
      const cancelled = new Promise<undefined>((resolve) => token.onCancellationRequested(() => resolve(undefined)));
      const result = source && isWanted() ? await Promise.race([answer(source, params, isWanted), cancelled]) : null;
      if (!isWanted()) throw new ResponseError(LSPErrorCodes.RequestCancelled, "The request was cancelled.");
      return result ?? null;
    };
    this.connection.onRequest(type, handler as RequestHandler<Params, Result | null, Data>);
  }

  /** For work that no request waits for. A fault in it goes to the client's log, and the server goes on. */
  guard(work: () => void | Promise<void>): void {
    if (this.isRunning) new Promise((resolve) => resolve(work())).catch((error: unknown) => this.log(error));
  }

  log(error: unknown): void {
    this.connection.console.error(String(error instanceof Error && process.env.FEX_DEBUG ? error.stack : error));
  }

  /** In front of the user. */
  showError(message: string): void {
    void this.connection.sendNotification(ShowMessageNotification.type, { type: MessageType.Error, message });
  }
}
