import { RESERVED_WORDS, words } from "../code/words.js";
import { BUILTINS } from "../ir/code.js";
import { renameIdentifiers } from "./identifiers.js";
import { isRuntimeName } from "./runtime-source.js";
import { quote } from "./text.js";

/** The globals that generated code and the runtime use. A grammar's module code may well declare the same names. */
const GLOBALS = words(
  `Array ArrayBuffer AsyncGenerator AsyncIterable BigInt Boolean DataView Error Exclude Extract Generator Infinity Int32Array Iterable IteratorResult JSON Map
  Math NaN NonNullable Number Object Omit Partial Pick Promise RangeError Readonly ReadonlySet Record Reflect RegExp ReturnType Set String Symbol SyntaxError
  TextDecoder TextEncoder TypeError Uint16Array Uint8Array WeakMap clearTimeout parseInt setTimeout`,
);

/** Whether the generator uses the name at the top level, and so may have to rename it throughout. */
export function isGeneratorName(name: string): boolean {
  return name.includes("$") || GLOBALS.has(name) || isRuntimeName(name);
}

/** Whether a user's name can stand in the generator's text as it is, with no fragment to guard it. */
export function isPlainName(name: string): boolean {
  return /^\w+$/.test(name) && !isGeneratorName(name);
}

export function propertyKey(name: string): string {
  if (name === "__proto__") return `[${quote(name)}]`;
  return /^[a-z_]\w*$/i.test(name) && !isGeneratorName(name) ? name : quote(name);
}

/** Hands out identifiers that differ from each other and from those for which `isTaken` holds. */
export class NamePool {
  readonly #counts = new Map<string, number>();
  readonly #given = new Set<string>();
  readonly #isTaken: (name: string) => boolean;

  constructor(isTaken: (name: string) => boolean) {
    this.#isTaken = isTaken;
  }

  fresh(prefix: string, hint = ""): string {
    const word = hint.replace(/\W+/g, "_").replace(/(?<=.)_$|^_(?=.)/g, "");
    const base = (prefix + word.slice(0, 40)).replace(/^(?=\d|$)/, "_");
    for (let count = this.#counts.get(base) ?? 1; ; count++) {
      const name = count === 1 ? base : `${base}${/\d$/.test(base) ? "_" : ""}${count}`;
      if (this.#given.has(name) || this.#isTaken(name)) continue;
      this.#counts.set(base, count + 1);
      this.#given.add(name);
      return name;
    }
  }
}

const NOT_FOR_LOCALS = new Set<string>([...BUILTINS, ...RESERVED_WORDS, "pos", "undefined", "NaN", "globalThis"]);

export function localNames(): NamePool {
  return new NamePool((name) => NOT_FOR_LOCALS.has(name) || isGeneratorName(name));
}

/**
 * Makes way for the grammar's module code, which shares the top level with the generated code: the generator's own
 * names are renamed where the grammar has them too, and a shadowed global is reached through `globalThis`.
 */
export class Hygiene {
  readonly #renames = new Map<string, string>();

  constructor(own: Iterable<string>, declared: ReadonlySet<string>, mentioned: ReadonlySet<string>, pool: NamePool) {
    for (const name of own)
      if (declared.has(name) || mentioned.has(name)) this.#renames.set(name, pool.fresh("fex$", name));
    for (const name of declared) if (GLOBALS.has(name)) this.#renames.set(name, `globalThis.${name}`);
  }

  nameOf(name: string): string {
    return this.#renames.get(name) ?? name;
  }

  apply(text: string): string {
    return this.#renames.size > 0 ? renameIdentifiers(text, this.#renames) : text;
  }
}
