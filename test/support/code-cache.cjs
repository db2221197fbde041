// Preloaded into every process of the tests. Many of them load the TypeScript compiler, and compiling its 9 MB again is
// a good part of what they cost. So V8's code for it is kept in a file.
const { createHash } = require("node:crypto");
const fs = require("node:fs");
const Module = require("node:module");
const { dirname, join } = require("node:path");
const { cachedDataVersionTag } = require("node:v8");
const { Script } = require("node:vm");

const FOLDER = join(__dirname, "../../node_modules/.cache/fex-tests");
const COMPILERS = /node_modules[\\/].*[\\/](typescript|ts-morph|ts-morph-common)\.js$/;

const compile = Module.prototype._compile;

Module.prototype._compile = function (source, filename, ...rest) {
  if (!COMPILERS.test(filename)) return compile.call(this, source, filename, ...rest);
  const key = `${cachedDataVersionTag()} ${filename} ${source.length} ${fs.statSync(filename).mtimeMs}`;
  const path = join(FOLDER, createHash("sha256").update(key).digest("hex"));
  const cachedData = fs.existsSync(path) ? fs.readFileSync(path) : undefined;
  const script = new Script(Module.wrap(source), { filename, cachedData });
  process.once("exit", () => keep(path, script, cachedData));
  const localRequire = Module.createRequire(filename);
  return script.runInThisContext().call(this.exports, this.exports, localRequire, this, filename, dirname(filename));
};

/** Functions are compiled when they first run, so a process that did much more than the last has a better cache. */
function keep(path, script, old) {
  if (old && !script.cachedDataRejected && Math.random() > 0.1) return;
  const data = script.createCachedData();
  if (old && !script.cachedDataRejected && data.length <= old.length) return;
  fs.mkdirSync(FOLDER, { recursive: true });
  fs.writeFileSync(`${path}.${process.pid}`, data);
  fs.renameSync(`${path}.${process.pid}`, path);
}
