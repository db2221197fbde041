/** The loader that `fex-peg/webpack` sets up. */
import { dirname, resolve } from "node:path";
import type { LoaderContext } from "webpack";
import { buildGrammar, type Build } from "./build-grammar.js";
import type { PluginOptions } from "./options.js";
import { asksForFile } from "./requests.js";

/** The grammar's options, or why there are none. */
export type LoaderOptions = { given: PluginOptions; failure?: never } | { given?: never; failure: string };

type Context = LoaderContext<LoaderOptions>;

/** Asks webpack for bytes, not text. */
export const raw = true;

export default function load(this: Context, bytes: Buffer): void {
  const done = this.async();
  // `new URL()`, `with { type: "text" }` and the user's own rules for assets all show in the module's type.
  const isScript = this._module?.type.startsWith("javascript/") ?? true;
  if (!isScript || asksForFile(this.resourceQuery)) return done(null, bytes);
  const { given, failure } = this.getOptions();
  if (!given) return done(withoutStack(failure));
  buildGrammar(this.resourcePath, given).then((build) => deliver(build, this, done), done);
}

function deliver(
  { module, errors, warnings, notice, watchFiles }: Build,
  context: Context,
  done: Context["callback"],
): void {
  for (const file of watchFiles) context.addDependency(file);
  for (const { formatted } of warnings) context.emitWarning(withoutStack(formatted));
  if (notice) context.emitWarning(withoutStack(notice));
  if (!module) {
    // As one message, since webpack would sort several by their text.
    context.emitError(withoutStack(errors.map(({ formatted }) => formatted).join("\n\n")));
    return done(null, `throw new Error("The grammar has errors; see the build's output.");`);
  }
  const sources = module.map.sources.map((source) => resolve(dirname(context.resourcePath), source));
  done(null, module.code, { ...module.map, sources });
}

function withoutStack(message: string): Error {
  return Object.assign(new Error(message), { stack: "" });
}
