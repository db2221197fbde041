import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { Instance, prepare } from "../../core/evaluate.js";
import { unavailable, type Environment, type Exports, type Host } from "../../core/host.js";
import { asNamespace } from "../../core/load.js";
import { sourceFile } from "../../ir/source.js";
import { realPath } from "../files.js";
import { resolveModule, TYPESCRIPT_FILE } from "./resolve.js";

/** The modules that one loaded parser imports. It has its own copy of each TypeScript file, and shares the others. */
export class Modules {
  readonly #host: Host;
  readonly #started = new Map<string, Instance>();

  constructor(host: Host) {
    this.#host = host;
  }

  environmentOf(path: string): Environment {
    const filename = realPath(path);
    const importer = pathToFileURL(filename);
    const require = createRequire(filename);
    const urlOf = (specifier: string): URL => resolveModule(specifier, importer);
    return {
      meta: { url: importer.href, filename, dirname: dirname(filename), resolve: (to: string) => urlOf(to).href },
      require,
      import: async (specifier) => {
        const url = urlOf(specifier);
        return this.#known(url) ?? this.#start(url)?.run() ?? import(/* @vite-ignore */ url.href);
      },
      importSync: (specifier) => {
        const url = urlOf(specifier);
        return this.#known(url) ?? this.#start(url)?.runSync() ?? required(require, url);
      },
    };
  }

  /** What takes no running. */
  #known(url: URL): Exports | undefined {
    if (url.pathname.endsWith(".json")) return { default: JSON.parse(readFileSync(url, "utf8")) };
    return this.#started.get(url.href)?.exports;
  }

  /** `undefined` if it is no TypeScript file. */
  #start(url: URL): Instance | undefined {
    if (url.protocol !== "file:" || !TYPESCRIPT_FILE.test(url.pathname)) return undefined;
    const file = sourceFile(fileURLToPath(url), readFileSync(url, "utf8"));
    const whole = { start: 0, end: file.text.length };
    const module = { text: file.text, regions: [{ ...whole, place: { file, ...whole }, copied: true }] };
    const instance = new Instance(prepare(module, file, this.#host), this.environmentOf(file.path));
    this.#started.set(url.href, instance);
    return instance;
  }
}

function required(require: NodeJS.Require, url: URL): Exports {
  try {
    return asNamespace(require(url.protocol === "file:" ? fileURLToPath(url) : url.href));
  } catch (error) {
    const { code } = Object(error) as NodeJS.ErrnoException;
    if (code !== "ERR_REQUIRE_ESM" && code !== "ERR_REQUIRE_ASYNC_MODULE") throw error;
    throw unavailable('Node cannot load this module at once. Pass it in the option "modules", or use "load"');
  }
}
