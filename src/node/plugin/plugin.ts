import { dirname, resolve } from "node:path";
import type { OnLoadResult } from "esbuild";
import { createUnplugin, type UnpluginBuildContext, type UnpluginContext, type UnpluginOptions } from "unplugin";
import type { SourceMap } from "../../codegen/assembly/source-map.js";
import { buildGrammar, GRAMMAR_FILE, type Build } from "./build-grammar.js";
import { esbuildMessage, rollupMessage } from "./messages.js";
import { checkPluginOptions, type PluginOptions } from "./options.js";

type Context = UnpluginBuildContext & UnpluginContext;
type Module = string | { code: string; map: SourceMap };

// A `load` hook, not a `transform`: that gets text already decoded, and its map can name only one source.
export const plugin = createUnplugin<PluginOptions | undefined, false>((options = {}, { framework }) => {
  checkPluginOptions(options);
  const deliver = framework === "webpack" ? toWebpack : toRollup;
  const load: UnpluginOptions["load"] = {
    filter: { id: GRAMMAR_FILE },
    async handler(path) {
      const build = await buildGrammar(path, options);
      for (const file of build.watchFiles) this.addWatchFile(file);
      return deliver(build, this, path);
    },
  };
  return {
    name: "fex",
    ...(framework !== "esbuild" && { load }),
    // Through unplugin's common form, esbuild's messages would lose their source lines and notes.
    esbuild: {
      setup(esbuild) {
        const grammars = { filter: GRAMMAR_FILE, namespace: "file" };
        esbuild.onLoad(grammars, async ({ path }) => toEsbuild(await buildGrammar(path, options)));
      },
    },
  };
});

function toRollup({ module, errors: [error, ...others], warnings }: Build, context: Context): Module {
  for (const warning of warnings) context.warn(rollupMessage(warning));
  if (error) context.error(rollupMessage(error, others));
  return module ?? "";
}

function toWebpack({ module, errors, warnings }: Build, context: Context, path: string): Module {
  for (const { formatted } of warnings) context.warn({ message: formatted });
  if (!module) {
    // As one message, since webpack would sort several by their text.
    context.error({ message: errors.map(({ formatted }) => formatted).join("\n\n") });
    return `throw new Error("The grammar has errors; see the build's output.");`;
  }
  const sources = module.map.sources.map((source) => resolve(dirname(path), source));
  return { code: module.code, map: { ...module.map, sources } };
}

function toEsbuild({ module, errors, warnings, watchFiles }: Build): OnLoadResult {
  const map = Buffer.from(JSON.stringify(module?.map ?? {})).toString("base64");
  return {
    contents: module ? `${module.code}//# sourceMappingURL=data:application/json;base64,${map}\n` : "",
    loader: "js",
    errors: errors.map(esbuildMessage),
    warnings: warnings.map(esbuildMessage),
    watchFiles,
  };
}
