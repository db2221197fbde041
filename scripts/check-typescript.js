// Holds the output for the example grammars, with all extras, to several versions of TypeScript and sets of flags.
import { execFile } from "node:child_process";
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { extrasFor } from "../dist/src/ir/options.js";
import { compile } from "../dist/src/node/index.js";

const CHECKOUT = fileURLToPath(new URL("..", import.meta.url));

const BASE = {
  target: "es2022",
  module: "nodenext",
  lib: ["es2022", "webworker"],
  types: [],
  skipDefaultLibCheck: true,
};

const LOOSE = { strict: false, allowUnreachableCode: false };

const STRICTEST = {
  strict: true,
  allowUnreachableCode: false,
  allowUnusedLabels: false,
  declaration: true,
  exactOptionalPropertyTypes: true,
  isolatedModules: true,
  noFallthroughCasesInSwitch: true,
  noImplicitOverride: true,
  noImplicitReturns: true,
  noPropertyAccessFromIndexSignature: true,
  noUncheckedIndexedAccess: true,
  noUnusedLocals: true,
  noUnusedParameters: true,
  verbatimModuleSyntax: true,
};

const STRICTEST_SINCE_6 = { ...STRICTEST, erasableSyntaxOnly: true, noUncheckedSideEffectImports: true };

/** The package of a compiler, what it checks, and its flags. */
const MATRIX = [
  ["typescript-5.1", "all", STRICTEST],
  ["typescript-5.1", "all", LOOSE],
  ["typescript-5.4", "all", STRICTEST],
  ["typescript", "all", STRICTEST_SINCE_6],
  ["typescript", "shared/runtime.ts", { ...STRICTEST_SINCE_6, isolatedDeclarations: true }],
  ["typescript-7.1", "all", STRICTEST_SINCE_6],
  ["typescript-7.1", "all", LOOSE],
  ["typescript-7.1", "all", { strict: true }],
  ["typescript-7.1", "all", { ...LOOSE, strictNullChecks: true }],
];

/** The examples have no part that always fails or always matches, after which code could not be reached. */
const DEAD_ENDS = `S = "1" $("a"* "a") / "2" %fail<"no"> n:%int { return n } / "3" ("a"* / "b") / "4" Block / "5" %until<";" / %eof>
Block = "{" @%recover<%ident, ";" / &"}">* "}"
#skip Space = " "`;

/** No example reads tokens. */
const TOKENS = `{{ export interface Token { image: string; kind: string } }}
#input tokens<Token>({ text: (token) => token.image, kind: (token) => token.kind })
S = ("let"i name:%kind<"name"> "=" value:$(!";" .)+ ";" => Let / "a" / "b" / "c")*`;

const scratch = mkdtempSync(join(tmpdir(), "fex-typescript-"));

function write(name, text) {
  mkdirSync(dirname(join(scratch, name)), { recursive: true });
  writeFileSync(join(scratch, name), text);
}

/** Each parser with a shared runtime, and as declarations. The runtime is the same inside a parser, so once will do. */
async function writeParsers() {
  const examples = readdirSync(join(CHECKOUT, "grammar/examples")).filter((name) => name.endsWith(".fex"));
  for (const name of [...examples.map((example) => `grammar/examples/${example}`), "bench/json.peggy"]) {
    const filename = join(CHECKOUT, name);
    const stem = name.replace(/\W/g, "-");
    const text = readFileSync(filename, "utf8");
    const build = (output, options) =>
      compile(text, {
        filename,
        output: join(scratch, output),
        with: extrasFor(/^#input (\w+)/m.exec(text)?.[1] ?? "text"),
        pretty: false,
        ...options,
      });
    const { code, runtime } = await build(`shared/${stem}.ts`, { runtime: join(scratch, "shared/runtime.ts") });
    write(`shared/${stem}.ts`, code);
    write("shared/runtime.ts", runtime);
    if (name.endsWith("json.fex")) write(`${stem}.ts`, (await build(`${stem}.ts`)).code);
    write(`declared/${stem}.d.ts`, (await build(`declared/${stem}.js`, { declarations: true })).declarations);
  }
  for (const [name, text, extras] of [
    ["shared/dead-ends.ts", DEAD_ENDS, []],
    ["shared/tokens.ts", TOKENS, extrasFor("tokens")],
  ]) {
    const paths = { output: join(scratch, name), runtime: join(scratch, "shared/runtime.ts") };
    write(name, (await compile(text, { ...paths, with: extras, pretty: false })).code);
  }
  write("package.json", '{ "type": "module" }');
}

async function check([compiler, files, flags], index) {
  const config = `tsconfig.${index}.json`;
  const compilerOptions = { ...BASE, ...flags, outDir: `out/${index}`, rootDir: "." };
  // Errors in declarations are only found on the way to writing them.
  compilerOptions[flags.declaration ? "emitDeclarationOnly" : "noEmit"] = true;
  write(
    config,
    JSON.stringify({ compilerOptions, include: files === "all" ? ["*.ts", "shared", "declared"] : [files] }),
  );
  const tsc = join(CHECKOUT, compiler === "typescript" ? "" : "scripts/compilers", "node_modules", compiler, "bin/tsc");
  const problems = await new Promise((resolve) => {
    execFile(process.execPath, [tsc, "-p", config], { cwd: scratch, maxBuffer: 1 << 26 }, (error, stdout, stderr) =>
      resolve(error && (stdout + stderr || error.message)),
    );
  });
  console.log(
    `${problems ? "FAILED" : "ok"}: ${compiler}, ${files}${problems ? `, ${JSON.stringify(flags)}\n${problems}` : ""}`,
  );
  return !problems;
}

try {
  await writeParsers();
  const waiting = [...MATRIX.entries()];
  let failed = 0;
  const work = async () => {
    for (let next; (next = waiting.shift());) if (!(await check(next[1], next[0]))) failed++;
  };
  await Promise.all([work(), work()]);
  console.log(`${MATRIX.length - failed} passed, ${failed} failed`);
  process.exitCode = failed > 0 ? 1 : 0;
} finally {
  rmSync(scratch, { recursive: true });
}
