/** What is left of a rule that has a syntax error. */
import { tryParse } from "../../generated/reader.js";
import type { SourceFile, Span } from "../ir/source.js";
import type { Piece, RuleSyntax, Syntax, SyntaxOf } from "./tree.js";

/** Each slip costs a parse of the rest of the rule. */
const MOST_SLIPS = 20;

/** What to step over where no piece starts. A string or a class that is left open takes its line, and a block the rest. */
const SLIP = /\s*(?:["'`[].*|\{[^]*|[\p{ID_Continue}$]+|[^]|$)/uy;

/** Its head, with a body that is `unreadable`. `undefined` if not even its name can be read. */
export function headOf(file: SourceFile, { start, end }: Span): RuleSyntax | undefined {
  const options = { startRule: "Remains", peggy: file.dialect.peggySyntax, base: start } as const;
  const result = tryParse(file.text.slice(start, end), options);
  return result.ok ? result.value : undefined;
}

/**
 * Gives such a rule the sequences that can be read between its slips, so that their labels and code are known. The last
 * alternative stays `unreadable`, and so nothing is concluded about the rule as a whole.
 *
 *   A = (x:B { f(x) } | C   =>   A = x:B { f(x) } / C / <unreadable>
 */
export function withPieces(file: SourceFile, rule: RuleSyntax): RuleSyntax {
  const { body, name, parameters, type } = rule;
  if (body.kind !== "unreadable") return rule;
  const pieces = piecesIn(file, { start: (type ?? parameters.at(-1) ?? name).end, end: rule.end });
  const sequences: SyntaxOf<"sequence">[] = [];
  let open: SyntaxOf<"sequence"> | undefined;
  for (const { start, end, item, ...ending } of pieces) {
    if (item && !open) {
      open = { kind: "sequence", items: [], code: null, node: null, fields: null, start, end };
      sequences.push(open);
    }
    if (item) open!.items.push(item);
    if (open && (item ?? ending.code ?? ending.node)) Object.assign(open, ending, { end });
    if (!item) open = undefined;
  }
  const references = body.references.filter(
    (each) => !pieces.some(({ start, end }) => start <= each.start && each.start < end),
  );
  const bodies: Syntax[] = [...sequences, { ...body, references }];
  const alternatives = bodies.map((each) => ({ level: null, body: each }));
  return { ...rule, body: { kind: "choice", alternatives, start: body.start, end: body.end } };
}

function piecesIn({ text, dialect }: SourceFile, { start, end }: Span): Piece[] {
  const pieces: Piece[] = [];
  for (let [at, slips] = [start, 0]; at < end && slips < MOST_SLIPS;) {
    const result = tryParse(text.slice(at, end), { startRule: "FirstPiece", peggy: dialect.peggySyntax, base: at });
    if (result.ok) {
      pieces.push(result.value);
      at = result.value.end;
    } else {
      SLIP.lastIndex = at;
      at += SLIP.exec(text)![0].length;
      slips++;
    }
  }
  return pieces;
}
