import { buffer } from "node:stream/consumers";
import { decodeSource } from "../../decode.js";
import { formatGrammar } from "../../format.js";
import { encodeLike } from "../../formatter/encode.js";
import { attempt, Failure, isWorded } from "../failure.js";
import type { EncodingFlag } from "../flags.js";
import { inputChunks, inputName, readBytes, STANDARD_STREAM } from "../read.js";
import { write } from "../terminal.js";
import { replaceFiles } from "../write.js";

export interface FmtFlags extends EncodingFlag {
  check?: boolean;
}

export async function fmt(grammars: string[], flags: FmtFlags): Promise<void> {
  for (const grammar of new Set(grammars)) await attempt(() => formatOne(grammar, flags));
}

async function formatOne(grammar: string, { check, encoding }: FmtFlags): Promise<void> {
  const isPiped = grammar === STANDARD_STREAM;
  // The ending picks the dialect, and the settings for such files.
  const path = isPiped ? `${inputName(grammar)}.fex` : grammar;
  const before = isPiped ? await buffer(inputChunks(grammar)) : readBytes(grammar);
  let after: Uint8Array = before;
  try {
    const text = decodeSource(before, path, encoding);
    const formatted = await formatGrammar(text, path);
    if (formatted !== text) after = await encodeLike(before, formatted, encoding);
  } catch (error) {
    // Most often it is a fault in prettier's configuration.
    if (isWorded(error) || !(error instanceof Error) || process.env.FEX_DEBUG) throw error;
    throw new Failure(`Cannot format ${inputName(grammar)}: ${error.message}`);
  }
  if (check) {
    if (after !== before) throw new Failure(`${inputName(grammar)} is not formatted. Run fex fmt without --check.`);
  } else if (isPiped) await write(after);
  else if (after !== before) replaceFiles(new Map([[grammar, after]]));
}
