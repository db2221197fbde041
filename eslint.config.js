import { builtinModules } from "node:module";
import js from "@eslint/js";
import { defineConfig } from "eslint/config";
import globals from "globals";
import typescript from "typescript-eslint";

/** The folders of `src`. Each may import only from those before it. */
const LAYERS =
  "runtime scanner ir syntax code resolve analysis types lint lower optimize codegen core tools editor playground node".split(
    " ",
  );

/** An import that climbs out of a file at this depth in its folder, into a later one. */
const laterLayers = (index, depth) => ({
  regex: `^(\\.\\./){${depth}}(${LAYERS.slice(index + 1).join("|")})/`,
  message: `Imports run one way: ${LAYERS.join(" < ")}.`,
});
const NODE = "Only src/node may use Node. All else runs in a browser too.";
const nodeModules = { regex: `^(node:|(${builtinModules.join("|")})$)`, message: NODE };
const packages = { regex: "^[^.]", message: "The runtime ships inside parsers, so it depends on nothing." };
const heavyPackages = {
  regex: "^(ts-morph|prettier)(/|$)",
  message: "Only src/node/typescript and the formatter load this, on demand.",
};
/** The printer of grammars builds prettier's documents, and needs nothing else of it. */
const beyondDocs = [
  { ...heavyPackages, regex: "^(ts-morph(/|$)|prettier/(?!doc$))" },
  { ...heavyPackages, regex: "^prettier$", allowTypeImports: true },
];

const forbid = (files, patterns) => ({ files: [files], rules: { "no-restricted-imports": ["error", { patterns }] } });

const ENDS_IN_CHECK = 'SwitchCase[test=null] CallExpression[callee.name="unreachable"]';
const exhaustiveSwitches = {
  selector: `SwitchStatement[discriminant.property.name="kind"]:not(:has(${ENDS_IN_CHECK}))`,
  message: 'A switch over kinds ends in "default: return unreachable(…)", so that a new kind is a compile error.',
};
const hiddenImports = ["ImportExpression", 'MetaProperty[meta.name="import"]'].map((selector) => ({
  selector,
  message: NODE,
}));

export default defineConfig(
  { ignores: ["dist", "generated", "bench/out", "editors/vscode/dist"] },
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
  { files: ["**/*.cjs"], rules: { "@typescript-eslint/no-require-imports": "off" } },
  {
    files: ["src/**/*.ts"],
    rules: {
      "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }],
      "no-restricted-syntax": ["error", exhaustiveSwitches],
    },
  },
  LAYERS.slice(0, -1).flatMap((layer, index) =>
    [1, 2, 3].map((depth) =>
      forbid(`src/${layer}${"/*".repeat(depth)}.ts`, [
        laterLayers(index, depth),
        ...(layer === "runtime" || layer === "scanner" ? [packages] : [nodeModules, heavyPackages]),
      ]),
    ),
  ),
  {
    files: ["src/**"],
    ignores: ["src/node/**"],
    rules: {
      "no-restricted-globals": [
        "error",
        ...["process", "Buffer", "require", "global", "__dirname"].map((name) => ({ name, message: NODE })),
      ],
      "no-restricted-syntax": ["error", exhaustiveSwitches, ...hiddenImports],
    },
  },
  // The playground brings the DOM's types into the program. Nothing else may use them.
  {
    files: ["src/**/*.ts"],
    ignores: ["src/playground/**"],
    languageOptions: { globals: { NodeJS: "readonly" } },
    rules: { "no-undef": "error" },
  },
  forbid("src/syntax/format/*.ts", [laterLayers(LAYERS.indexOf("syntax"), 2), nodeModules, ...beyondDocs]),
  { ...forbid("src/node/**", [heavyPackages]), ignores: ["src/node/typescript/**", "src/node/format.ts"] },
  ...["src/node/prettier.ts", "src/node/formatter/*.ts"].map((files) => forbid(files, beyondDocs)),
);
