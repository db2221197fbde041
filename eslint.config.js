import js from "@eslint/js";
import { defineConfig } from "eslint/config";
import globals from "globals";
import typescript from "typescript-eslint";

/** The folders of `src`. Each may import only from those before it. */
const STAGES = ["runtime", "ir", "frontend", "analysis", "lower", "optimize", "codegen", "typescript", "tools"];

/** Above the stages are the files at the top of `src`, and above those the shells, which nothing imports. */
const SHELLS = ["plugin", "cli"];

const folders = (names) => ({
  regex: `^(\\.\\.?/)+(${names.join("|")})/`,
  message: `Imports run one way: ${[...STAGES, "src/*.ts", SHELLS.join(", ")].join(" < ")}.`,
});
const topFiles = (depth) => ({
  regex: `^(\\.\\./){${depth}}[^/]+$`,
  message: "A stage cannot import the files at the top of src.",
});
const packages = { regex: "^[^.]", message: "The runtime ships inside parsers, so it depends on nothing." };
const heavyPackages = { regex: "^(ts-morph|prettier)(/|$)", message: "Only src/typescript loads this, on demand." };

const forbid = (files, patterns) => ({ files: [files], rules: { "no-restricted-imports": ["error", { patterns }] } });

export default defineConfig(
  { ignores: ["dist", "generated", "bench/out"] },
  js.configs.recommended,
  typescript.configs.recommended,
  {
    languageOptions: { globals: globals.node },
    rules: {
      eqeqeq: ["error", "smart"],
      "@typescript-eslint/no-explicit-any": "error",
      "@typescript-eslint/no-unused-vars": ["error", { argsIgnorePattern: "^_", ignoreRestSiblings: true }],
    },
  },
  {
    files: ["src/**"],
    rules: { "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }] },
  },
  STAGES.flatMap((stage, index) =>
    [1, 2, 3].map((depth) =>
      forbid(`src/${stage}${"/*".repeat(depth)}.ts`, [
        folders([...STAGES.slice(index + 1), ...SHELLS]),
        topFiles(depth),
        ...(stage === "runtime" ? [packages] : []),
        ...(stage === "typescript" ? [] : [heavyPackages]),
      ]),
    ),
  ),
  forbid("src/*.ts", [folders(SHELLS), heavyPackages]),
  SHELLS.map((shell) => forbid(`src/${shell}/**`, [folders(SHELLS.filter((other) => other !== shell)), heavyPackages])),
);
