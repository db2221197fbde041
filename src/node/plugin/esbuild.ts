import type { OnLoadResult, Plugin } from "esbuild";
import { buildGrammar, type Build } from "./build-grammar.js";
import { esbuildMessage } from "./messages.js";
import { optionsByPath, type PluginConfig, type PluginOptions } from "./options.js";
import { asksForFile, GRAMMAR_FILE } from "./requests.js";

export type { PluginConfig, PluginOptions };

/** Lets modules import `.fex`, `.peggy` and `.pegjs` files as parsers. */
export default function fex(config?: PluginConfig): Plugin {
  const optionsOf = optionsByPath(config);
  return {
    name: "fex",
    setup(esbuild) {
      esbuild.onLoad({ filter: GRAMMAR_FILE, namespace: "file" }, async ({ path, suffix, with: attributes }) =>
        asksForFile(suffix, attributes) ? undefined : resultOf(await buildGrammar(path, optionsOf(path))),
      );
    },
  };
}

function resultOf({ module, errors, warnings, notice, watchFiles }: Build): OnLoadResult {
  const map = Buffer.from(JSON.stringify(module?.map ?? {})).toString("base64");
  return {
    contents: module ? `${module.code}//# sourceMappingURL=data:application/json;base64,${map}\n` : "",
    loader: "js",
    errors: errors.map(esbuildMessage),
    warnings: [...warnings.map(esbuildMessage), ...(notice ? [{ text: notice }] : [])],
    watchFiles,
  };
}
