import { InvalidArgumentError, Option, type Command } from "commander";
import type { GrammarOptions } from "../../core/settings.js";
import { isEncoding } from "../decode.js";

export interface EncodingFlag {
  encoding?: string;
}

/** The flags that change what a parser does. */
export interface GrammarFlags extends EncodingFlag {
  allowedStartRules?: string[];
  cache?: boolean;
  dependency?: string[];
  maxDepth?: number;
}

export function grammarOptions(filename: string, flags: GrammarFlags): GrammarOptions {
  const { allowedStartRules, cache, dependency, maxDepth } = flags;
  return { filename, allowedStartRules, cache, dependency, maxDepth };
}

export function addGrammarFlags(command: Command): Command {
  return command
    .addOption(encodingOption())
    .optionsGroup("Options that shape the parser:")
    .option("--allowed-start-rules <rules>", 'rules that the startRule option may name; "*" for all', list)
    .option("--cache", "reuse rules' results, whatever their code does")
    .option("-d, --dependency <name:module>", "import a module for the grammar's code", list)
    .option("--max-depth <n>", "refuse input that is nested deeper", positiveInteger);
}

export function encodingOption(): Option {
  return new Option("--encoding <name>", "for files that are not in UTF-8, such as windows-1252").argParser((name) => {
    if (isEncoding(name)) return name;
    throw new InvalidArgumentError("Some encodings are utf-16le, windows-1252, iso-8859-2, koi8-r, shift_jis and gbk.");
  });
}

/** Items between commas, or from a flag that is given several times. */
export function list(text: string, earlier: string[] = []): string[] {
  const items = text.split(",").map((item) => item.trim());
  if (items.includes("")) throw new InvalidArgumentError("An item of the list is empty.");
  return [...earlier, ...items];
}

export function jsonObject(text: string): Record<string, unknown> {
  try {
    const value: unknown = JSON.parse(text);
    if (value instanceof Object && !Array.isArray(value)) return value as Record<string, unknown>;
  } catch {
    // The same message serves.
  }
  throw new InvalidArgumentError('It must be a JSON object, as in \'{"name": "value"}\'.');
}

export function portNumber(text: string): number {
  if (/^\d{1,5}$/.test(text) && Number(text) <= 65535) return Number(text);
  throw new InvalidArgumentError("It must be a whole number up to 65535.");
}

function positiveInteger(text: string): number {
  if (/^[1-9]\d{0,14}$/.test(text)) return Number(text);
  throw new InvalidArgumentError("It must be a whole number above 0.");
}
