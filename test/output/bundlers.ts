import { join } from "node:path";
import * as esbuild from "esbuild";
import * as rollup from "rollup";
import * as vite from "vite";
import webpack from "webpack";
import forEsbuild from "../../src/node/plugin/esbuild.js";
import type { PluginConfig } from "../../src/node/plugin/options.js";
import forRollup from "../../src/node/plugin/rollup.js";
import forVite from "../../src/node/plugin/vite.js";
import forWebpack from "../../src/node/plugin/webpack.js";

/** Each message is one string, with the place that the bundler would show. */
export interface Report {
  errors: string[];
  warnings: string[];
}

/** Bundles `main.js` in `root` to `out/main.js`, with a source map. */
interface Bundler {
  build(root: string, options?: PluginConfig): Promise<Report>;
  /** Resolves to the function that ends the watch. */
  watch(root: string, onReport: (report: Report) => void): Promise<() => Promise<unknown>>;
}

type Log = Pick<rollup.RollupLog, "message" | "loc" | "frame">;

const showLog = ({ message, loc, frame }: Log) => `${loc?.file}:${loc?.line}:${loc?.column} ${message}\n${frame}`;

async function reportOf(build: (onwarn: (log: Log) => void) => Promise<unknown>): Promise<Report> {
  const warnings: string[] = [];
  const errors = await build((log) => warnings.push(showLog(log))).then(
    () => [],
    (error) => (error.errors ?? [error]).map(showLog),
  );
  return { errors, warnings };
}

function follow(watcher: rollup.RollupWatcher, onReport: (report: Report) => void) {
  watcher.on("event", (event) => {
    if (event.code === "ERROR") onReport({ errors: [event.error.message], warnings: [] });
    if (event.code === "BUNDLE_END") onReport({ errors: [], warnings: [] });
  });
  return () => watcher.close();
}

const rollupOutput = (root: string) => ({ file: join(root, "out/main.js"), sourcemap: true });

const viteConfig = (root: string, options: PluginConfig | undefined, build: vite.BuildOptions): vite.InlineConfig => ({
  root,
  configFile: false,
  logLevel: "silent",
  plugins: [forVite(options)],
  build: { outDir: "out", sourcemap: true, ssr: "main.js", emptyOutDir: false, ...build },
});

const esbuildConfig = (root: string, ...plugins: esbuild.Plugin[]): esbuild.BuildOptions => ({
  absWorkingDir: root,
  entryPoints: ["main.js"],
  outdir: "out",
  bundle: true,
  sourcemap: true,
  logLevel: "silent",
  plugins,
});

function esbuildReport({ errors, warnings }: esbuild.BuildResult): Report {
  const show = ({ text, location: at }: esbuild.Message) =>
    `${at?.file}:${at?.line}:${at?.column} ${text}\n${at?.lineText}`;
  return { errors: errors.map(show), warnings: warnings.map(show) };
}

const webpackConfig = (root: string, options?: PluginConfig): webpack.Configuration => ({
  context: root,
  mode: "none",
  entry: "./main.js",
  devtool: "source-map",
  output: { path: join(root, "out") },
  plugins: [forWebpack(options)],
});

function webpackReport(error: Error | null, stats?: webpack.Stats): Report {
  const { errors = [], warnings = [] } = stats?.compilation ?? { errors: [error!] };
  return { errors: errors.map(({ message }) => message), warnings: warnings.map(({ message }) => message) };
}

export const BUNDLERS: Record<string, Bundler> = {
  rollup: {
    build: (root, options) =>
      reportOf(async (onwarn) => {
        const bundle = await rollup.rollup({ input: join(root, "main.js"), plugins: [forRollup(options)], onwarn });
        await bundle.write(rollupOutput(root));
      }),
    watch: async (root, onReport) =>
      follow(
        rollup.watch({ input: join(root, "main.js"), plugins: [forRollup()], output: rollupOutput(root) }),
        onReport,
      ),
  },
  vite: {
    build: (root, options) =>
      reportOf((onwarn) => vite.build(viteConfig(root, options, { rolldownOptions: { onwarn } }))),
    watch: async (root, onReport) =>
      follow(
        (await vite.build(viteConfig(root, undefined, { watch: {} }))) as unknown as rollup.RollupWatcher,
        onReport,
      ),
  },
  esbuild: {
    build: (root, options) =>
      esbuild.build(esbuildConfig(root, forEsbuild(options))).then(esbuildReport, esbuildReport),
    async watch(root, onReport) {
      const reporter: esbuild.Plugin = {
        name: "report",
        setup: (build) => build.onEnd((end) => onReport(esbuildReport(end))),
      };
      const context = await esbuild.context(esbuildConfig(root, forEsbuild(), reporter));
      await context.watch();
      return () => context.dispose();
    },
  },
  webpack: {
    build: (root, options) =>
      new Promise((done) => webpack(webpackConfig(root, options), (error, stats) => done(webpackReport(error, stats)))),
    async watch(root, onReport) {
      const watching = webpack(webpackConfig(root)).watch({}, (error, stats) => onReport(webpackReport(error, stats)))!;
      return () => new Promise((done) => watching.close(done));
    },
  },
};
