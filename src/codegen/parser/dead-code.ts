/**
 * A part of a grammar that always fails, or always matches, leaves code behind it that cannot be reached. TypeScript
 * reports that code, and would report the variables and labels that only it uses if it were left out. So the statement
 * before it is put under `if (1)`, which engines fold and TypeScript does not.
 */
import { Local, shownStatements, type Block, type Statement } from "./statements.js";

const JUMP = /^(\{ .*; )?(return|break|throw)\b/;
const ENDLESS_LOOP = /^for \([^;]*; ?;/;

export function hideDeadCode(statements: Statement[]): Statement[] {
  const shown = shownStatements(statements).map(hideInside);
  return shown.map((statement, index) => {
    if (index === shown.length - 1 || completes(statement)) return statement;
    return typeof statement === "string" ? `if (1) ${statement}` : { head: "if (1)", body: [statement] };
  });
}

function hideInside(statement: Statement): Statement {
  if (typeof statement === "string" || statement instanceof Local) return statement;
  const { head, body, next } = statement;
  return {
    ...statement,
    body: head?.startsWith("switch") ? body.map(hideInside) : hideDeadCode(body),
    ...(next && { next: { head: next.head, body: hideDeadCode(next.body) } }),
  };
}

/** Whether control can pass to the next statement, as TypeScript sees it. */
function completes(statement: Statement | undefined): boolean {
  if (typeof statement === "string") return !JUMP.test(statement);
  if (statement === undefined || statement instanceof Local || statement.exit?.used) return true;
  const { head, body, next } = statement;
  if (next?.head === "finally") return completes(body.at(-1));
  if (next) return completes(body.at(-1)) || completes(next.body.at(-1));
  if (head?.startsWith("switch")) {
    const ends = (body as Block[]).map((clause) => clause.body.at(-1));
    return ends.some((end) => end === "break;" || completes(end));
  }
  return !ENDLESS_LOOP.test(head ?? "");
}
