import type { WebpackPluginInstance } from "webpack";
import type { PluginOptions } from "./options.js";
import { plugin } from "./plugin.js";

export type { PluginOptions };

/** Lets modules import `.fex`, `.peggy` and `.pegjs` files as parsers. */
export default function fex(options?: PluginOptions): WebpackPluginInstance {
  return plugin.webpack(options);
}
