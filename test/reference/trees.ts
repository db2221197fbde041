/** What a match adds to a syntax tree, and the tree of a whole parse. */
import type { Span } from "../../src/ir/source.js";
import { isLibraryUse, type Syntax } from "../../src/syntax/tree.js";
import { isMarked, ruleNamed } from "./grammar.js";
import { spanOf, type Match, type Piece, type Result, type Rule, type Scope } from "./model.js";
import { scannerName } from "./scanners.js";

export interface PlainNode extends Span {
  kind: string;
  type: string;
  children: readonly PlainNode[];
}

const SCANNER_NAMES: Record<string, string> = {
  rest: "rest of line",
  lineComment: "comment",
  blockComment: "comment",
  nestedComment: "comment",
  string: "string",
  quoted: "quoted text",
  near: "similar text",
};

export function libraryTokenType(name: string): string {
  return SCANNER_NAMES[name] ?? scannerName(name) ?? "text";
}

/** The type of `%token<node>`. */
export function tokenType(node: Syntax, scope: Scope): string {
  if (node.kind === "literal" || node.kind === "keyword") return node.text;
  if (node.kind !== "reference") return "text";
  if (node.namespace === "%")
    return node.name === "token" ? tokenType(node.args[0]!, scope) : libraryTokenType(node.name);
  const argument = scope.parameters.get(node.name);
  if (argument) return tokenType(argument.node, argument.scope);
  const rule = ruleNamed(scope.file, node)!;
  return isMarked(rule, "token") ? rule.syntax.name.text : "text";
}

export function asNode(match: Match, type: string, madeBy?: Syntax): Match {
  if (match.first === null) return match;
  return { ...match, pieces: [{ type, ...spanOf(match), pieces: match.pieces, madeBy }] };
}

/** A template has a node only for the application of an operator. */
export function asRuleNode(result: Result, { syntax }: Rule, isApplication: boolean): Result {
  if (!result.ok) return result;
  const [only, other] = result.pieces;
  if (only?.madeBy && !other && isAlternative(only.madeBy, syntax.body))
    return { ...result, pieces: [{ ...only, madeBy: undefined }] };
  return syntax.parameters.length === 0 || isApplication ? asNode(result, syntax.name.text) : result;
}

const AROUND_ALTERNATIVES = ["soft", "label", "explain", "context", "hide", "try", "recover", "expect"];

function isAlternative(sequence: Syntax, node: Syntax): boolean {
  if (node.kind === "choice") return node.alternatives.some(({ body }) => isAlternative(sequence, body));
  if (node.kind === "required") return isAlternative(sequence, node.body);
  if (node.kind === "reference" && node.namespace === "%" && AROUND_ALTERNATIVES.includes(node.name))
    return isAlternative(sequence, node.args[0]!);
  if (isLibraryUse(node, "skipping")) return isAlternative(sequence, node.args[1]!);
  if (node.kind !== "sequence" || node.code || node.node) return node === sequence;
  const [only, other] = node.items.filter((item) => item.kind === "element");
  return !!only && !other && !only.label && isAlternative(sequence, only.body);
}

/** `pieces` are those of the start rule. */
export function treeOf(start: Rule, pieces: readonly Piece[], comments: readonly Span[], length: number): PlainNode {
  const leaf = (kind: string, type: string, { start, end }: Span): PlainNode => ({
    kind,
    type,
    start,
    end,
    children: [],
  });
  const skipped = (start: number, end: number) => (start < end ? [leaf("skipped", "skipped", { start, end })] : []);
  const trivia = (from: number, to: number): PlainNode[] => {
    const comment = comments.find(({ start, end }) => from <= start && end <= to);
    if (!comment) return skipped(from, to);
    return [...skipped(from, comment.start), leaf("comment", "comment", comment), ...trivia(comment.end, to)];
  };
  const nodeOf = ({ type, start, end, pieces }: Piece): PlainNode => {
    if (!pieces) return leaf("token", type, { start, end });
    const children = pieces.flatMap((piece, index) => [
      ...trivia(pieces[index - 1]?.end ?? start, piece.start),
      nodeOf(piece),
    ]);
    return { kind: "rule", type, start, end, children: [...children, ...trivia(pieces.at(-1)?.end ?? start, end)] };
  };
  const root = pieces[0]?.pieces ? pieces[0] : { type: start.syntax.name.text, pieces };
  return nodeOf({ ...root, start: 0, end: length });
}
