import { Failure } from "../failure.js";
import type { EncodingFlag } from "../flags.js";

export async function fmt(_grammars: string[], _flags: EncodingFlag & { check?: boolean }): Promise<void> {
  throw new Failure("This command is not built yet.");
}
