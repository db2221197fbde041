// Bundles the playground into dist/playground/index.html. As one file, it works from any folder and from `file:`.
import { createHash } from "node:crypto";
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";
import { sourceFile } from "../dist/src/ir/source.js";
import { gatherFiles } from "../dist/src/node/playground/files.js";
import { withData } from "../dist/src/node/playground/page.js";
import { PEGGY_EXAMPLE, SAMPLES } from "../dist/src/playground/samples.js";

const ROOT = fileURLToPath(new URL("..", import.meta.url));
const read = (path) => readFileSync(join(ROOT, path), "utf8");

const packages = new Set();

/** Only the entries do anything when they load. Told so, esbuild leaves the compiler out of the sandbox's script. */
const withoutSideEffects = {
  name: "without-side-effects",
  setup(bundler) {
    bundler.onResolve({ filter: /^\..*\.js$/ }, ({ path, resolveDir }) =>
      resolveDir.includes("node_modules") ? undefined : { path: join(resolveDir, path), sideEffects: false },
    );
  },
};

async function bundle(entry, plugins = []) {
  const { outputFiles, metafile } = await build({
    absWorkingDir: ROOT,
    entryPoints: [entry],
    plugins,
    bundle: true,
    minify: true,
    format: "iife",
    legalComments: "none",
    metafile: true,
    write: false,
  });
  for (const path of Object.keys(metafile.inputs)) {
    const folder = /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(path)?.[0];
    if (folder) packages.add(folder);
  }
  return outputFiles[0].text;
}

function licenceOf(folder) {
  const { name, version, license } = JSON.parse(read(join(folder, "package.json")));
  const file = readdirSync(join(ROOT, folder)).find((each) => /^licen[cs]e/i.test(each));
  return `# ${name} ${version} (${license})\n\n${file ? read(join(folder, file)) : ""}`;
}

/** Refuses text that HTML would take for the end of what holds it. */
function inline(text, ending) {
  if (ending.test(text)) throw new Error(`Cannot put text that matches ${ending} into the playground's page.`);
  return text;
}

const [page, style, compiler, frame, sandbox] = await Promise.all([
  bundle("dist/src/playground/page/main.js"),
  bundle("src/playground/page/styles/index.css"),
  bundle("dist/src/playground/compiler/worker.js"),
  bundle("dist/src/playground/sandbox/frame.js"),
  bundle("dist/src/playground/sandbox/worker.js", [withoutSideEffects]),
]);

const examples = Object.entries(SAMPLES).map(([name, input]) => {
  const path = `grammar/examples/${name}`;
  return { files: gatherFiles(sourceFile(join(ROOT, path), read(path))).files, input };
});
examples.push({
  files: [{ name: PEGGY_EXAMPLE.name, text: PEGGY_EXAMPLE.text, imports: [] }],
  input: PEGGY_EXAMPLE.input,
});

// The workers and the sandbox's frame inherit this. It allows no address at all, and no script but these two.
const hashes = [page, frame].map((script) => `'sha256-${createHash("sha256").update(script).digest("base64")}'`);
const policy = [
  "default-src 'none'",
  `script-src ${hashes.join(" ")} 'unsafe-eval'`,
  "worker-src blob:",
  "style-src 'unsafe-inline'",
  "img-src data:",
  "base-uri 'none'",
  "form-action 'none'",
];

const licences = [".", ...[...packages].sort()].map(licenceOf).join("\n");
const parts = {
  policy: `<meta http-equiv="Content-Security-Policy" content="${policy.join("; ")}" />`,
  style: `<style>${inline(style, /<\/style/i)}</style>`,
  script: `<script>${inline(page, /<\/script|<!--/i)}</script>`,
  licences: `<!-- The licences of what this page holds:\n\n${inline(licences, /--!?>/)}-->`,
};
const html = read("src/playground/page/index.html").replace(/<!-- (\w+) -->/g, (_, name) => parts[name]);

mkdirSync(join(ROOT, "dist/playground"), { recursive: true });
writeFileSync(
  join(ROOT, "dist/playground/index.html"),
  withData(html, "bundled", { scripts: { compiler, frame, sandbox }, examples }),
);
