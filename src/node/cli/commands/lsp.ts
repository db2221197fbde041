import { Failure } from "../failure.js";
import type { EncodingFlag } from "../flags.js";

export async function lsp(_flags: EncodingFlag & { grammar?: string }): Promise<void> {
  throw new Failure("This command is not built yet.");
}
