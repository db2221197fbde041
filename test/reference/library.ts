/** The `%` names, each from its description. */
import type { Syntax, SyntaxOf } from "../../src/syntax/tree.js";
import { decoded, fixedNumber, take, varint, within } from "./bytes.js";
import { anyOrder, greedy, lazy, list, longest } from "./combinators.js";
import { balanced, blockComment, lineComment, nestedComment, quoted, string, until } from "./delimited.js";
import { complain, expectPart, explain, inContext, recover } from "./errors.js";
import { firstOf } from "./expressions.js";
import { numberOf, reservedIn, ruleNamed } from "./grammar.js";
import { indented, lines, nextLine } from "./indentation.js";
import { recoverLine } from "./line-recovery.js";
import { empty, movedTo, SOFT, spanOf, withValue, type Result, type Scope, type Site } from "./model.js";
import type { Run } from "./run.js";
import { asText, bounded, near, same, scanner } from "./scanners.js";
import {
  atNextToken,
  consume,
  endOfInput,
  IN_TOKEN,
  isWordCharacter,
  oneToken,
  regexText,
  terminal,
  textAt,
  token,
} from "./tokens.js";
import { libraryTokenType, tokenType } from "./trees.js";

export function library(run: Run, { name, args }: SyntaxOf<"reference">, site: Site): Result {
  const [first, second, third] = args as [Syntax, Syntax, Syntax?];
  const body = () => run.match(first, site);
  const start = () => atNextToken(run, site).cursor.offset;
  const { offset } = site.cursor;
  const scan = (parse: (inside: Site) => Result) => token(run, site, parse, libraryTokenType(name));
  const comment = (parse: (inside: Site) => Result) => run.asComment(site, () => scan(parse));
  const value = (node: Syntax) => valueOf(node, site.scope);
  const words = (node: Syntax) => asText(value(node));
  const number = (node: Syntax) => value(node) as number | bigint;
  const holds = (condition: boolean, description: string) =>
    condition ? empty(site.cursor) : run.fail(site, { type: "other", description });

  switch (!run.recovers && (name === "recover" || name === "expect") ? "try" : name) {
    case "token":
      return token(run, site, (inside) => run.match(first, inside), tokenType(first, site.scope));
    case "text":
      return withValue(body(), (match) => run.textOf(match));
    case "skipping": {
      const skip = (first.kind === "reference" && ruleNamed(site.scope.file, first)) || {
        node: first,
        scope: site.scope,
      };
      return run.match(second, { ...site, mode: { skip, inToken: false } });
    }
    case "reserved": {
      const keywords = run.grammar.files.flatMap(reservedIn);
      return firstOf(keywords, (keyword) => terminal(run, keyword, site));
    }

    case "try": {
      const result = body();
      return result.ok ? result : SOFT;
    }
    case "fail":
      return complain(run, words(first), site);
    case "label": {
      const expected = { type: "other", description: words(second) } as const;
      return run.rewriting(body, (failure) => (failure.offset > start() ? failure : { ...failure, expected }));
    }
    case "hide":
      return run.rewriting(body, (failure) => ({ ...failure, expected: null }));
    case "explain":
      return explain(run, first, words(second), site);
    case "context":
      return inContext(run, first, words(second), site);
    case "soft":
      return body();
    case "expect":
      return expectPart(run, first, site);
    case "recover": {
      const isLine = run.lineItem === args;
      run.lineItem = undefined;
      return (isLine ? recoverLine : recover)(run, first, second, site);
    }

    case "eof":
      return endOfInput(run, site);
    case "bol":
      return holds(regexText(run, /(?<=^|\n|\r(?!\n))/y, site) !== undefined, "start of line");
    case "wordBoundary": {
      const previous = [...run.input.slice(0, offset)].at(-1);
      const isAfterWord = previous !== undefined && isWordCharacter(run, movedTo(site, offset - previous.length));
      return holds(isAfterWord !== isWordCharacter(run, site), "word boundary");
    }
    case "rest":
      return token(
        run,
        { ...site, mode: IN_TOKEN },
        (inside) => withValue(consume(inside, textAt(run, /[^\r\n]*/y, inside)!), (match) => run.textOf(match)),
        libraryTokenType(name),
      );
    case "lineComment":
      return comment((inside) => lineComment(run, first, inside));
    case "blockComment":
      return comment((inside) => blockComment(run, first, second, inside));
    case "nestedComment":
      return comment((inside) => nestedComment(run, first, second, inside));
    case "bounded":
      return scan((inside) => bounded(run, first, number(second), number(third!), inside));
    case "string":
      return scan((inside) => string(run, inside));
    case "quoted":
      return scan((inside) => quoted(run, first, second, third, inside));
    case "near":
      return scan((inside) => near(run, words(first), number(second), inside));
    case "same":
      return scan((inside) => same(run, value(first), inside));
    case "until":
      return scan((inside) => until(run, first, args[1], inside));
    case "balanced":
      return scan((inside) => balanced(run, first, second, third, inside));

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
    case "lines":
      return lines(run, first, site);
    case "indented":
      return indented(run, first, site);
    case "nextLine":
      return nextLine(run, first, site);

    case "take":
      return scan((inside) => take(run, number(first), inside));
    case "within":
      return within(run, number(first), second, site);
    case "varint":
      return scan((inside) => varint(run, inside));
    case "utf8":
    case "latin1":
      return scan((inside) => decoded(run, name, first, inside));
    case "kind": {
      const fits = (each: unknown) => run.source.kindOfToken(each) === words(first);
      return scan((inside) => oneToken(run, fits, { type: "other", description: words(first) }, inside));
    }
    default:
      return /^[uif]\d/.test(name) ? scan((inside) => fixedNumber(run, name, inside)) : scanner(run, name, site);
  }
}

/** An argument that is read as a value: a literal, a number or a label, maybe handed down through templates. */
function valueOf(node: Syntax, scope: Scope): unknown {
  if (node.kind === "literal") return node.text;
  if (node.kind === "number") return numberOf(node, scope.file);
  const { name } = node as SyntaxOf<"reference">;
  const argument = scope.parameters.get(name);
  return argument ? valueOf(argument.node, argument.scope) : scope.labels[name];
}
