import { OptionError, settingsFor, type CompileOptions } from "../../core/settings.js";

const NAMES = ["with", "maxDepth", "allowedStartRules", "cache", "dependency", "declarations"] as const;

export interface PluginOptions extends Pick<CompileOptions, (typeof NAMES)[number]> {
  /** Write `calc.d.fex.ts` beside `calc.fex`, so that TypeScript knows what the import gives. */
  declarations?: boolean | undefined;
}

/** A wrong option is better refused in the configuration than at the first grammar. */
export function checkPluginOptions(options: PluginOptions): void {
  const unknown = Object.keys(options).find((given) => !NAMES.some((name) => name === given));
  if (unknown) throw new OptionError(`The fex plugin has no option "${unknown}". Its options are ${NAMES.join(", ")}.`);
  settingsFor(options);
}
