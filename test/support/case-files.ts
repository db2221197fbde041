import { readdirSync, readFileSync } from "node:fs";
import { readCases } from "./cases.js";

export const CASE_FILES = ["released/cases/", "cases/"].flatMap((folder) => {
  const url = new URL(`../${folder}`, import.meta.url);
  return readdirSync(url)
    .filter((name) => name.endsWith(".txt"))
    .map((name) => ({ name: folder + name, cases: readCases(readFileSync(new URL(name, url), "utf8")) }));
});
