import { fileURLToPath } from "node:url";
import type { RuleSetUseItem, WebpackPluginInstance } from "webpack";
import { digestOf, optionsByPath, type OptionsOf, type PluginConfig, type PluginOptions } from "./options.js";
import { GRAMMAR_FILE } from "./requests.js";
import type { LoaderOptions } from "./webpack-loader.js";

export type { PluginConfig, PluginOptions };

/** Lets modules import `.fex`, `.peggy` and `.pegjs` files as parsers. */
export default function fex(config?: PluginConfig): WebpackPluginInstance {
  const optionsOf = optionsByPath(config);
  const loader = fileURLToPath(new URL("webpack-loader.js", import.meta.url));
  const use = ({ resource = "" }: { resource?: string }): RuleSetUseItem[] => {
    const options = loaderOptions(optionsOf, resource);
    // The ident is part of the module's name in webpack's cache, so other options make another module.
    return [{ loader, options, ident: `fex-${options.given ? digestOf(options.given) : "failed"}` }];
  };
  return { apply: (compiler) => void compiler.options.module.rules.unshift({ test: GRAMMAR_FILE, use }) };
}

/** An exception in a rule would end the process, so the loader reports it. */
function loaderOptions(optionsOf: OptionsOf, path: string): LoaderOptions {
  try {
    return { given: optionsOf(path) };
  } catch (error) {
    return { failure: error instanceof Error ? error.message : String(error) };
  }
}
