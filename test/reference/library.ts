/** The `%` names, each from its description. Of the plain scanners there are only a few. */
import type { Syntax, SyntaxOf } from "../../src/syntax/tree.js";
import { anyOrder, balanced, greedy, lazy, list, longest, until } from "./combinators.js";
import { complain, explain, inContext, recover } from "./errors.js";
import { firstOf } from "./expressions.js";
import { nodesOfFile, ruleNamed } from "./grammar.js";
import { empty, movedTo, NoVerdict, SOFT, spanOf, withValue, type Result, type Scope, type Site } from "./model.js";
import type { Run } from "./run.js";
import { atNextToken, consume, endOfInput, escaped, isWordCharacter, terminal, textAt, token } from "./tokens.js";

const SCANNERS: Record<string, [description: string, pattern: RegExp, convert?: (text: string) => unknown]> = {
  newline: ["end of line", /\r\n?|\n/y],
  eol: ["end of line", /\r\n?|\n|$/y],
  spaces: ["space", /[ \t]+/y],
  ident: ["identifier", /[\p{ID_Start}_]\p{ID_Continue}*/uy],
  float: ["number", /[+-]?(\d+(\.\d+)?|\.\d+)(e[+-]?\d+)?/iy, Number],
};

export function library(run: Run, { name, args }: SyntaxOf<"reference">, site: Site): Result {
  const [first, second, third] = args as [Syntax, Syntax, Syntax?];
  const body = () => run.match(first, site);
  const start = () => atNextToken(run, site).cursor.offset;
  const { offset } = site.cursor;
  const holds = (condition: boolean, description: string) =>
    condition ? empty(site.cursor) : run.fail(site, { type: "other", description });

  switch (name) {
    case "token":
      return token(run, site, (inside) => run.match(first, inside));
    case "text":
      return withValue(body(), (match) => run.textOf(match));
    case "skipping": {
      const skip = first.kind === "reference" && ruleNamed(site.scope.file, first);
      if (!skip) throw new NoVerdict("%skipping with an expression");
      return run.match(second, { ...site, mode: { skip, inToken: false } });
    }
    case "reserved": {
      const keywords = run.grammar.files.flatMap(nodesOfFile).filter((node) => node.kind === "keyword");
      return firstOf(keywords, (keyword) => terminal(run, keyword, site));
    }

    case "try": {
      const result = body();
      return result.ok ? result : SOFT;
    }
    case "fail":
      return complain(run, wordsOf(first, site.scope), site);
    case "label": {
      const expected = { type: "other", description: wordsOf(second, site.scope) } as const;
      return run.rewriting(body, (failure) => (failure.offset > start() ? failure : { ...failure, expected }));
    }
    case "hide":
      return run.rewriting(body, (failure) => ({ ...failure, expected: null }));
    case "explain":
      return explain(run, first, wordsOf(second, site.scope), site);
    case "context":
      return inContext(run, first, wordsOf(second, site.scope), site);
    case "recover":
      return recover(run, first, second, site);

    case "eof":
      return endOfInput(run, site);
    case "bol":
      return holds(textAt(run, /(?<=^|\n|\r(?!\n))/y, site) !== undefined, "start of line");
    case "wordBoundary": {
      const previous = [...run.input.slice(0, offset)].at(-1);
      const isAfterWord = previous !== undefined && isWordCharacter(run, movedTo(site, offset - previous.length));
      return holds(isAfterWord !== isWordCharacter(run, site), "word boundary");
    }
    case "rest":
      return consume(site, textAt(run, /[^\r\n]*/y, site)!);
    case "same": {
      const text = [site.scope.labels[(first as SyntaxOf<"reference">).name]].flat(Infinity).join("");
      return token(run, site, (inside) =>
        textAt(run, new RegExp(escaped(text), "uy"), inside) === undefined
          ? run.fail(inside, { type: "literal", text, ignoreCase: false })
          : consume(inside, text),
      );
    }
    case "until":
      return token(run, site, (inside) => until(run, first, args[1], inside));
    case "balanced":
      return token(run, site, (inside) => balanced(run, first, second, third, inside));

    case "list":
      return list(run, first, second, site);
    case "lazy":
      return lazy(run, first, second, site);
    case "greedy":
      return greedy(run, first, second, site);
    case "longest":
      return longest(run, args, site);
    case "anyOrder":
      return anyOrder(run, args, site);
    case "trim":
      return withValue(body(), (match) => (typeof match.value === "string" ? match.value : run.textOf(match)).trim());
    case "located":
      return withValue(body(), (match) => ({ value: match.value, ...spanOf(match) }));
    default:
      return scanner(run, name, site);
  }
}

function scanner(run: Run, name: string, site: Site): Result {
  if (!Object.hasOwn(SCANNERS, name)) throw new NoVerdict(`%${name} is not covered.`);
  const [description, pattern, convert = String] = SCANNERS[name]!;
  return token(run, site, (inside) => {
    const text = textAt(run, pattern, inside);
    return text === undefined ? run.fail(inside, { type: "other", description }) : consume(inside, text, convert(text));
  });
}

/** A message is a literal, maybe handed down through templates. */
function wordsOf(node: Syntax, scope: Scope): string {
  if (node.kind === "literal") return node.text;
  const argument = scope.parameters.get((node as SyntaxOf<"reference">).name)!;
  return wordsOf(argument.node, argument.scope);
}
