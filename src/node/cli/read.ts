import { createReadStream, readFileSync } from "node:fs";
import util from "node:util";
import { sourceFile, type SourceFile } from "../../ir/source.js";
import { decodeSource } from "../decode.js";
import { Failure } from "./failure.js";

export const STANDARD_STREAM = "-";

/** Puts an error of the file system into words. */
export function fileFailure(verb: "read" | "write", path: string, error: unknown): Failure {
  const { code, errno, message } = error as NodeJS.ErrnoException;
  // Deno has no such map. Its messages are like Node's: "ENOENT: no such file or directory, open 'x'".
  const known = util.getSystemErrorMap?.().get(errno ?? 0)?.[1] ?? /^E\w+: ([^,]+),/.exec(message)?.[1];
  const cause = code === "EISDIR" ? "it is a folder" : (known ?? message);
  return new Failure(`Cannot ${verb} ${path}: ${cause}.`);
}

export function readBytes(path: string): Buffer {
  try {
    return readFileSync(path);
  } catch (error) {
    throw fileFailure("read", path, error);
  }
}

export function readSource(path: string, encoding: string | undefined): SourceFile {
  return sourceFile(path, decodeSource(readBytes(path), path, encoding));
}

export function inputName(path: string): string {
  return path === STANDARD_STREAM ? "<stdin>" : path;
}

export async function* inputChunks(path: string): AsyncGenerator<Uint8Array> {
  try {
    yield* path === STANDARD_STREAM ? process.stdin : createReadStream(path);
  } catch (error) {
    throw fileFailure("read", inputName(path), error);
  }
}
