import { Failure } from "../failure.js";
import type { EncodingFlag } from "../flags.js";

export async function playground(
  _grammar: string | undefined,
  _flags: EncodingFlag & { port?: number; output?: string },
): Promise<void> {
  throw new Failure("This command is not built yet.");
}
