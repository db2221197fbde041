/** Peggy grammars as their packages publish them, each with a maker of about `size` characters of input. */
import { EXAMPLE_INPUTS } from "./examples.js";
import { JSON_DOCUMENTS } from "./json.js";
import { asRead, fill } from "./random.js";

export const JAVASCRIPT_GRAMMAR = "node_modules/pegjs/examples/javascript.pegjs";

const listOf =
  (make, separator, before = "", after = "") =>
  (size) =>
    asRead(before + fill(size, make).join(separator) + after);

const product = ({ integer }) => `${integer(1, 999)} * (${integer(1, 99)} + ${integer(1, 99)})`;

function styleRule({ integer, pick, some, word }) {
  const selector = () => pick(`.${word()}`, `#${word()} li`, `div > a:hover`, `input[type="${word()}"]`);
  const declaration = () =>
    pick(
      `margin: 0 ${integer(1, 40)}px`,
      `color: #${integer(100, 999)}`,
      `font: ${integer(10, 20)}px/1.4 "${word()}", serif`,
      `background: url(img/${word()}.png) no-repeat`,
      `border: 1px solid rgb(${some(3, 3, () => integer(0, 255)).join(", ")})`,
    );
  return `${some(1, 3, selector).join(", ")} {\n${some(1, 5, () => `  ${declaration()};\n`).join("")}}`;
}

/** Shallow, because each level of brackets costs Peggy's parser about four times more. */
const scriptFunction = ({ integer, name, pick, word, words }) => `// ${words(4, 9)}
function ${name()}(items, ${name()}) {
  var sum = ${integer(0, 99)}, seen = {};
  for (var i = 0; i < items.length; i++) {
    var item = items[i];
    if (item.${word()} ${pick("===", "!==")} "${word()}" && !seen[item.id]) {
      sum += item.${word()} * (1 + ${name()});
      ${pick("seen[item.id] = true", `${word()}.push(item)`, `${name()} = sum > 0 ? item : null`)};
    }
  }
  return { ${word()}: Math.round(sum), label: "${words(1, 3)} " + sum };
}`;

const graphStatement = ({ integer, name, pick, words }) =>
  pick(
    `  ${name()} -> ${name()} [label="${words(1, 3)}", weight=${integer(1, 9)}];`,
    `  ${name()} [shape=box, width=1.25]; // ${words(2, 4)}`,
    `  subgraph cluster_${name()} { ${name()} -> ${name()} -> ${name()} }`,
  );

/** The grammar reads moves without playing them, so they need not be legal. */
function chessTurn({ chance, integer, pick, words }, index) {
  const move = () =>
    `${pick("", "", "N", "B", "Rx", "Q")}${pick(..."abcdefgh")}${integer(2, 7)}${pick("", "", "", "+")}`;
  return `${index + 1}. ${move()} ${move()}${chance(0.2) ? ` {${words(2, 8)}}` : ""}`;
}

const sqlRow = ({ decimal, pick, words }, id) => `(${id}, '${words(1, 5)}', ${decimal()}, ${pick("NULL", "TRUE")})`;

/** `share` scales the input down where Peggy's parser is slow, or the tree is as deep as the input is long. */
export const PUBLISHED = [
  { path: "node_modules/pegjs/examples/arithmetics.pegjs", input: listOf(product, " - ") },
  { path: "node_modules/pegjs/examples/json.pegjs", input: JSON_DOCUMENTS.records },
  { path: "node_modules/pegjs/examples/css.pegjs", input: listOf(styleRule, "\n") },
  { path: JAVASCRIPT_GRAMMAR, input: listOf(scriptFunction, "\n"), share: 0.2 },
  { path: JAVASCRIPT_GRAMMAR, input: listOf(scriptFunction, "\n"), share: 0.2, cache: true },
  { path: "node_modules/toml/src/toml.pegjs", input: EXAMPLE_INPUTS.toml },
  { path: "node_modules/dotparser/grammar/dot.pegjs", input: listOf(graphStatement, "\n", "digraph plan {\n", "\n}") },
  {
    path: "node_modules/chess.js/src/pgn.peggy",
    input: listOf(chessTurn, " ", '[Event "Club"]\n\n', " *"),
    share: 0.04,
  },
  {
    path: "node_modules/node-sqlparser/peg/sqlparser.pegjs",
    input: listOf(sqlRow, ",\n", "INSERT INTO items (id, name, price, sold) VALUES\n"),
  },
];
