import type { AddressInfo } from "node:net";
import { join } from "node:path";
import { isFile, statOf } from "../../files.js";
import { gatherFiles, type Gathered } from "../../playground/files.js";
import { isPlayground, pageFor } from "../../playground/page.js";
import { LOOPBACK, servePage } from "../../playground/server.js";
import { Failure, UsageError } from "../failure.js";
import type { EncodingFlag } from "../flags.js";
import { readBytes, readSource, STANDARD_STREAM } from "../read.js";
import { print, printAside } from "../terminal.js";
import { refuseToOverwrite, replaceFiles } from "../write.js";

export interface PlaygroundFlags extends EncodingFlag {
  port?: number;
  output?: string;
}

const CAUSES: Record<string, string> = { EADDRINUSE: "it is in use", EACCES: "permission denied" };

export async function playground(grammar: string | undefined, flags: PlaygroundFlags): Promise<void> {
  const { encoding, output, port = 0 } = flags;
  const read = (): Gathered | undefined =>
    grammar === undefined ? undefined : gatherFiles(readSource(grammar, encoding), encoding);
  // Also for the server, which should not start for a file that cannot be read.
  const gathered = read();
  if (output !== undefined) return writeSite(output, gathered);

  const server = await servePage(() => pageFor(read()?.files), port).catch((error: NodeJS.ErrnoException) => {
    const cause = CAUSES[error.code ?? ""] ?? error.message;
    throw new Failure(`Cannot listen on port ${port}: ${cause}. Name another with --port, or leave that out.`);
  });
  await print(`http://${LOOPBACK}:${(server.address() as AddressInfo).port}/`);
  if (process.stderr.isTTY) printAside("Open this address in a browser. Ctrl+C stops the server.");
}

function writeSite(folder: string, gathered: Gathered | undefined): void {
  if (folder === STANDARD_STREAM || folder === "" || statOf(folder)?.isDirectory() === false) {
    throw new UsageError(`The site goes into a folder, which "${folder}" is not. Name another with -o.`);
  }
  const path = join(folder, "index.html");
  refuseToOverwrite(gathered?.paths ?? [], path);
  // The user named only the folder, and may not expect to lose a file in it.
  if (isFile(path) && !isPlayground(readBytes(path).toString())) {
    throw new Failure(`${path} is there already, and is no playground. Remove it, or name another folder with -o.`);
  }
  replaceFiles(new Map([[path, pageFor(gathered?.files)]]));
}
