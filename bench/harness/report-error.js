// node report-error.js <parser> <name> <size>: prints the milliseconds until the error of one of the faulty inputs.
import { pathToFileURL } from "node:url";
import { FAULTY } from "../inputs/faulty.js";

const [parserPath, name, size] = process.argv.slice(2);
const { tryParse } = await import(pathToFileURL(parserPath).href);
const input = FAULTY[name].input(Number(size));
const start = performance.now();
if (tryParse(input).errors[0].location.start.offset < input.length - 1) throw new Error("The error is too early.");
console.log(performance.now() - start);
