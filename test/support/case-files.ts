import { readdirSync, readFileSync } from "node:fs";
import { readCases } from "./cases.js";

const FOLDER = new URL("../cases/", import.meta.url);

export const CASE_FILES = readdirSync(FOLDER)
  .filter((name) => name.endsWith(".txt"))
  .map((name) => ({ name, cases: readCases(readFileSync(new URL(name, FOLDER), "utf8")) }));
