/** Syntax trees against the incremental parsers of editors: a first parse, and a keystroke. */
import { buildWithFex, exampleGrammar } from "../harness/parsers.js";
import { median, race } from "../harness/race.js";
import { bytes, duration, KB, MB } from "../harness/units.js";
import { JSON_DOCUMENTS } from "../inputs/json.js";
import { luaModule } from "../inputs/lua.js";
import { asRead, seeded } from "../inputs/random.js";
import { fexEditor, lezerJsonEditor, treeSitterEditor } from "../peers/editors.js";

const KEYSTROKES = 40;
/** Fewer, since one may take tree-sitter seconds. */
const KEYSTROKES_AMONG_ERRORS = 7;
const SLIP_DISTANCE = 5 * KB;

/** A larger text takes too long to walk, so its edits are not checked. */
const LARGEST_CHECKED = 2 * MB;

const fexFor = async (name) => fexEditor(await buildWithFex({ ...exampleGrammar(name), extra: "tree" }));

/** `word` ends where a letter may be typed, and `slip` replaces a token so that the text has an error. */
export async function languages() {
  return [
    {
      name: "`json.fex`",
      make: JSON_DOCUMENTS.indented,
      word: /"name": "\w/g,
      slip: ['":', '"'],
      editors: {
        fex: await fexFor("json"),
        Lezer: lezerJsonEditor,
        "tree-sitter": await treeSitterEditor("tree-sitter-json/tree-sitter-json.wasm"),
      },
    },
    {
      name: "`lua.fex`",
      make: luaModule,
      word: /local (?!function)\w/g,
      slip: [" = ", " = = "],
      editors: {
        fex: await fexFor("lua"),
        "tree-sitter": await treeSitterEditor("@tree-sitter-grammars/tree-sitter-lua/tree-sitter-lua.wasm"),
      },
    },
  ];
}

export function slipsIn({ slip }, text) {
  const pieces = text.match(new RegExp(`[^]{1,${SLIP_DISTANCE}}`, "g"));
  return asRead(pieces.map((piece) => piece.replace(...slip)).join(""));
}

function keystrokeIn(text, word, random) {
  word.lastIndex = random.integer(0, Math.floor(text.length * 0.9));
  const { index, 0: start } = word.exec(text);
  const at = index + start.length;
  let row = 0;
  for (let i = text.indexOf("\n"); i >= 0 && i < at; i = text.indexOf("\n", i + 1)) row++;
  const column = at - text.lastIndexOf("\n", at - 1) - 1;
  return { at, row, column, letter: "q", newText: [text.slice(0, at), "q", text.slice(at)].join("") };
}

/** Frees the tree. */
function digestOf(editor, tree) {
  let digest = 0;
  editor.visit(tree, (type, start, end) => (digest = Math.imul(digest ^ type.length ^ start, 31) + end));
  editor.free?.(tree);
  return digest;
}

/** Each editor's median milliseconds. They take turns at each keystroke, so that noise hits all alike. */
export function timeKeystrokes({ name, word, editors }, text, count = KEYSTROKES) {
  const random = seeded();
  const typists = Object.entries(editors).map(([who, editor]) => ({
    who,
    editor,
    tree: editor.parse(text),
    times: [],
  }));
  for (let i = 0; i < count; i++) {
    const keystroke = keystrokeIn(text, word, random);
    text = keystroke.newText;
    for (const typist of i % 2 ? typists.toReversed() : typists) {
      const { editor, tree, times } = typist;
      const start = performance.now();
      typist.tree = editor.insert(tree, keystroke);
      times.push(performance.now() - start);
      editor.free?.(tree);
    }
  }
  for (const { who, editor, tree } of typists) {
    // Only fex promises the same tree where there are errors.
    if (text.length > LARGEST_CHECKED || (who !== "fex" && editor.hasError(tree))) editor.free?.(tree);
    else if (digestOf(editor, tree) !== digestOf(editor, editor.parse(text)))
      throw new Error(`${name}: the edited tree of ${who} differs from a fresh one.`);
  }
  return typists.map(({ times }) => median(times));
}

function timeFirstParse({ name, editors }, text) {
  const jobs = Object.entries(editors).map(([who, editor]) => {
    const checked = editor.parse(text);
    if (editor.hasError(checked)) throw new Error(`${name}: ${who} finds an error in a sound text.`);
    editor.free?.(checked);
    return () => {
      const tree = editor.parse(text);
      return editor.free ? editor.free(tree) : tree;
    };
  });
  return race(jobs, 5);
}

function figuresOf({ name, editors }, what, times) {
  const [work, names] = [`${name}, ${what}`, Object.keys(editors)];
  console.log(`  ${work}: ${names.map((who, i) => `${who} ${duration(times[i])}`).join(", ")}`);
  return names
    .map((against, i) => ({ work, quantity: "speed", against, ratio: times[i] / times[0], atLeast: 1 }))
    .slice(1);
}

export async function measure() {
  return (await languages()).flatMap((language) => {
    const text = language.make(MB);
    return [
      ...figuresOf(language, `a tree of ${bytes(MB)}`, timeFirstParse(language, text)),
      ...figuresOf(language, `a keystroke in ${bytes(MB)}`, timeKeystrokes(language, text)),
      ...figuresOf(language, `a keystroke in ${bytes(10 * MB)}`, timeKeystrokes(language, language.make(10 * MB))),
      ...figuresOf(
        language,
        "a keystroke among many errors",
        timeKeystrokes(language, slipsIn(language, text), KEYSTROKES_AMONG_ERRORS),
      ),
    ];
  });
}
