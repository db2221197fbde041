import type { Plugin } from "vite";
import type { PluginOptions } from "./options.js";
import { plugin } from "./plugin.js";

export type { PluginOptions };

/** Lets modules import `.fex`, `.peggy` and `.pegjs` files as parsers. */
export default function fex(options?: PluginOptions): Plugin {
  return plugin.vite(options);
}
