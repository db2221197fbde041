// node peak-memory.js <parser> <input>: parses once, and prints the process's peak memory and a digest of the result.
import { createHash } from "node:crypto";
import { existsSync, readFileSync } from "node:fs";
import { pathToFileURL } from "node:url";

/** On Linux, `maxRSS` starts at the size of the parent process. */
function peakKibibytes() {
  if (!existsSync("/proc/self/status")) return process.resourceUsage().maxRSS;
  return Number(/VmHWM:\s*(\d+)/.exec(readFileSync("/proc/self/status", "utf8"))[1]);
}

const [parserPath, inputPath] = process.argv.slice(2);
const { parse } = await import(pathToFileURL(parserPath).href);
const result = parse(readFileSync(inputPath, "utf8"));
const peak = peakKibibytes() * 1024;
console.log(JSON.stringify({ peak, digest: createHash("sha256").update(JSON.stringify(result)).digest("hex") }));
