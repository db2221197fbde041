/** A rule's syntax as a railroad diagram. It shows what is matched, so labels, actions and cuts are left out. */
import type { InputKind } from "../../ir/input.js";
import { unreachable } from "../../ir/unreachable.js";
import type { Span } from "../../ir/source.js";
import type { Definition } from "../../resolve/unit.js";
import { BYTE_ESCAPED, quoteForMessage } from "../../runtime/errors/expectation.js";
import { isLibraryUse, syntaxChildren, type Bound, type Syntax, type SyntaxOf } from "../../syntax/tree.js";
import { excerpt, printable, shortened } from "../labels.js";
import { box, framed, linked, note, railroad, stacked, type Shape } from "./shapes.js";

interface Scene {
  /** The rule in whose text the expression stands. */
  rule: Definition;
  input: InputKind;
  /** Where a reference to a rule of this name leads, if anywhere. */
  hrefOf: (name: string) => string | undefined;
}

const LONGEST_LABEL = 48;
const LONGEST_CODE = 28;

/** Library templates that match just what one of their arguments matches, and which one. */
const WRAPPERS = new Map([
  ...["label", "hide", "explain", "context", "try", "recover", "expect", "soft"].map((name) => [name, 0] as const),
  ...["token", "text", "trim", "located"].map((name) => [name, 0] as const),
  ["skipping", 1],
]);

const DECODERS = new Map([
  ["utf8", "UTF-8"],
  ["latin1", "Latin-1"],
]);

const ANY_UNIT = { text: "any character", bytes: "any byte", tokens: "any token" };

const LEVELS = { left: "left", right: "right", none: "non-assoc", atom: "atom" };

/** An `<svg>` element. With `style` it needs no page around it. */
export function drawDiagram(scene: Scene, style?: string): string {
  const diagram = railroad.Diagram(draw(scene.rule.syntax.body, scene));
  if (style) {
    diagram.attrs.xmlns = "http://www.w3.org/2000/svg";
    diagram.children.push(`<style>${style}</style>\n`, '<rect class="paper" width="100%" height="100%" rx="6"/>\n');
  }
  diagram.format(12, 12);
  return diagram.toString();
}

function draw(node: Syntax, scene: Scene): Shape {
  switch (node.kind) {
    case "literal":
    case "keyword": {
      if (node.text === "") return railroad.Skip();
      const written = scene.input === "bytes" ? quoteForMessage(node.text, BYTE_ESCAPED).slice(1, -1) : node.text;
      const text = printable(shortened(written, LONGEST_LABEL)).replaceAll(" ", "␣");
      return node.ignoreCase ? framed(box("literal", text), "any case") : box("literal", text);
    }
    case "class":
    case "regex":
    case "number":
      return box("pattern", textOf(node, scene));
    case "any":
      return box("pattern", ANY_UNIT[scene.input]);
    case "reference":
      return drawReference(node, scene);
    case "sequence":
      return railroad.Sequence(...syntaxChildren(node).map((item) => draw(item, scene)));
    case "choice":
      return stacked(rowsOf(node, scene));
    case "optional":
      return railroad.Optional(draw(node.body, scene));
    case "repeat":
      return drawRepeat(node, scene);
    case "lookahead":
      return framed(draw(node.body, scene), node.negative ? "not ahead" : "ahead");
    case "predicate":
      return note(
        `${node.negative ? "unless" : "if"} ${excerpt(node.code.text.replace(/^\s*return\b/, ""), LONGEST_CODE)}`,
      );
    case "text":
    case "required":
      return draw(node.body, scene);
    case "unreadable":
      return note("syntax error");
    default:
      return unreachable(node);
  }
}

/** A choice that is a whole alternative, say in parentheses for an action, adds its rows to the outer one. */
function rowsOf(node: Syntax, scene: Scene): Shape[] {
  const [only, ...others] = node.kind === "sequence" ? syntaxChildren(node) : [];
  if (only && others.length === 0) return rowsOf(only, scene);
  const { replaces } = scene.rule;
  if (replaces && isLibraryUse(node, "super")) return rowsOf(replaces.syntax.body, { ...scene, rule: replaces });
  if (node.kind !== "choice") return [draw(node, scene)];
  return node.alternatives.flatMap(({ level, body }) =>
    level ? [railroad.Sequence(note(LEVELS[level]), draw(body, scene))] : rowsOf(body, scene),
  );
}

function drawReference(node: SyntaxOf<"reference">, scene: Scene): Shape {
  const { namespace, name, args } = node;
  const inLibrary = namespace === "%";
  const { replaces, syntax } = scene.rule;
  if (replaces && isLibraryUse(node, "super")) return draw(replaces.syntax.body, { ...scene, rule: replaces });
  const wrapped = inLibrary && args[WRAPPERS.get(name) ?? -1];
  if (wrapped) return draw(wrapped, scene);
  const forBytes = inLibrary && drawForBytes(node, scene);
  if (forBytes) return forBytes;
  const [item, separator] = args;
  if (inLibrary && name === "list" && item && separator) {
    const loop = railroad.OneOrMore(draw(item, scene), draw(separator, scene));
    return railroad.Optional(railroad.Sequence(loop, railroad.Optional(draw(separator, scene))));
  }
  if (namespace === null && syntax.parameters.some(({ text }) => text === name)) return box("parameter", name);
  const shape = box(inLibrary ? "library" : "rule", textOf(node, scene));
  const href = namespace === null && scene.hrefOf(name);
  return href ? linked(shape, href) : shape;
}

function drawForBytes({ name, args: [first, second] }: SyntaxOf<"reference">, scene: Scene): Shape | undefined {
  if (!first) return undefined;
  const count = textOf(first, scene, LONGEST_CODE);
  const length = `${count} byte${count === "1" ? "" : "s"}`;
  if (name === "take") return box("pattern", length);
  if (name === "within" && second) return framed(draw(second, scene), `in ${length}`);
  const encoding = DECODERS.get(name);
  return encoding === undefined ? undefined : framed(draw(first, scene), encoding);
}

function drawRepeat({ body, min, max, delimiter }: SyntaxOf<"repeat">, scene: Scene): Shape {
  const numberOf = (bound: Bound | null): number | undefined => (bound?.kind === "number" ? bound.value : undefined);
  const [least, most] = [min ? numberOf(min) : 0, numberOf(max)];
  if (most === 0) return railroad.Skip();

  const back = delimiter ? [draw(delimiter, scene)] : [];
  if (max || (least !== 0 && least !== 1)) back.push(note(countOf(min, max, scene)));
  const loop = most === 1 ? draw(body, scene) : railroad.OneOrMore(draw(body, scene), railroad.Sequence(...back));
  return least === 0 ? railroad.Optional(loop) : loop;
}

function countOf(min: Bound | null, max: Bound | null, scene: Scene): string {
  const [least, most] = [min, max].map((bound) => bound && textOf(bound, scene, LONGEST_CODE));
  if (!most) return `${least} or more`;
  if (!least) return `at most ${most}`;
  return least === most ? `${least} times` : `${least} to ${most}`;
}

function textOf({ start, end }: Span, { rule }: Scene, most = LONGEST_LABEL): string {
  return excerpt(rule.unit.file.text.slice(start, end), most);
}
