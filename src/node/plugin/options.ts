import { createHash } from "node:crypto";
import { VERSION } from "../../../generated/embedded.js";
import { OptionError, settingsFor, type CompileOptions } from "../../core/settings.js";

const NAMES = ["with", "maxDepth", "allowedStartRules", "cache", "dependency", "declarations"] as const;

export interface PluginOptions extends Pick<CompileOptions, (typeof NAMES)[number]> {
  /** Write `calc.d.fex.ts` beside `calc.fex`, so that TypeScript knows what the import gives. */
  declarations?: boolean | undefined;
}

/** A wrong option is better refused in the configuration than at the first grammar. */
export function checkPluginOptions(options: PluginOptions): void {
  if (typeof options !== "object" || options === null || "then" in options) {
    throw new OptionError("The options of the fex plugin must be an object, or a function that returns one.");
  }
  const unknown = Object.keys(options).find((given) => !NAMES.some((name) => name === given));
  if (unknown) throw new OptionError(`The fex plugin has no option "${unknown}". Its options are ${NAMES.join(", ")}.`);
  settingsFor(options);
}

/** The options of all grammars, or a function that gives them for a grammar's absolute path. */
export type PluginConfig = PluginOptions | ((path: string) => PluginOptions | undefined);

export type OptionsOf = (path: string) => PluginOptions;

/** Throws `OptionError`: for an object at once, and for a function when it has given a wrong answer. */
export function optionsByPath(config: PluginConfig = {}): OptionsOf {
  if (typeof config !== "function") {
    checkPluginOptions(config);
    return () => config;
  }
  return (path) => {
    const options = config(path) ?? {};
    try {
      checkPluginOptions(options);
    } catch (error) {
      throw error instanceof OptionError ? new OptionError(`For ${path}: ${error.message}`) : error;
    }
    return options;
  };
}

/** For the keys of caches. It changes with the version of fex too. */
export function digestOf(config: PluginConfig = {}): string {
  const facts = [VERSION, typeof config === "function" ? String(config) : config];
  return createHash("sha256").update(JSON.stringify(facts)).digest("hex").slice(0, 16);
}
