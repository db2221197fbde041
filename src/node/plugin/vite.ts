import type { DepOptimizationOptions, Plugin } from "vite";
import forEsbuild from "./esbuild.js";
import { digestOf, type PluginConfig, type PluginOptions } from "./options.js";
import { GRAMMAR_FILE } from "./requests.js";
import forRollup from "./rollup.js";

type DefineCacheKey = (keyOf: (module: { id: string }) => false | undefined) => void;

/** What Vitest gives a plugin. Version 4 has only the experimental name, and earlier ones have no cache. */
interface VitestContext {
  defineCacheKeyGenerator?: DefineCacheKey;
  experimental_defineCacheKeyGenerator?: DefineCacheKey;
}

export type { PluginConfig, PluginOptions };

/** Lets modules import `.fex`, `.peggy` and `.pegjs` files as parsers. */
export default function fex(config?: PluginConfig): Plugin {
  const hooks = {
    config(this: { meta: object } | undefined) {
      return { optimizeDeps: forDependencies(config, "rolldownVersion" in (this?.meta ?? {})) };
    },
    // Vitest's cache knows nothing of imported grammars, and a module that comes from it would not watch them either.
    configureVitest(vitest: VitestContext) {
      const define = vitest.defineCacheKeyGenerator ?? vitest.experimental_defineCacheKeyGenerator;
      define?.(({ id }) => (GRAMMAR_FILE.test(id) ? false : undefined));
    },
  };
  return { ...loading(config), ...hooks };
}

/** Vite and Rolldown take Rollup's plugins, though their types differ in hooks that this one lacks. */
function loading(config: PluginConfig | undefined): Plugin {
  return forRollup(config) as unknown as Plugin;
}

/** The development server bundles dependencies apart, without Vite's plugins: by Rolldown or, before Vite 8, esbuild. */
function forDependencies(config: PluginConfig | undefined, usesRolldown: boolean): DepOptimizationOptions {
  // Of a plugin, only the name is part of the key under which Vite keeps those bundles.
  const name = `fex:${digestOf(config)}`;
  return usesRolldown
    ? { rolldownOptions: { plugins: [{ ...loading(config), name }] } }
    : { esbuildOptions: { plugins: [{ ...forEsbuild(config), name }] } };
}
