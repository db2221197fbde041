/** What the bundler and the command have put into the page, so that it needs no other file. */
import type { Example, Files } from "../state.js";
import { byId } from "./dom.js";

interface Bundled {
  /** The texts of the scripts that do not run in the page itself. */
  scripts: { compiler: string; frame: string; sandbox: string };
  examples: [Example, ...Example[]];
}

export const { scripts, examples } = JSON.parse(byId("bundled").textContent) as Bundled;

/** The grammar that was named on the command line. */
export const ownFiles = JSON.parse(byId("own-files").textContent || "null") as Files | null;
