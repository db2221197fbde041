/** Statements that are rendered late, when it is known which labels and variables are in use. */

/** A way to leave the code that is being written. */
export interface Exit {
  /** The statement that leaves. Call this only for a statement that is emitted, since the exit then counts as used. */
  take(): string;
}

export function exitBy(statement: string): Exit {
  return { take: () => statement };
}

/** A `break` to the end of a labelled block. A block that nothing leaves this way has no label. */
export class Jump implements Exit {
  used = false;
  readonly label: string;

  constructor(label: string) {
    this.label = label;
  }

  take(): string {
    this.used = true;
    return `break ${this.label};`;
  }
}

/** A variable whose declaration is left out unless something uses it. */
export class Local {
  used = false;
  readonly name: string;
  declaration = "";
  readonly #declare: () => string;

  /** `declare` runs at the first use, since a declaration may use other variables in turn. */
  constructor(name: string, declare = (): string => "") {
    this.name = name;
    this.#declare = declare;
  }

  /** The name, for a statement that is emitted. */
  use(): string {
    if (!this.used) this.declaration = this.#declare();
    this.used = true;
    return this.name;
  }
}

export interface Block {
  /** `if (…)`, `for (…)`; none for a block that is only there to be left. */
  head?: string;
  exit?: Jump;
  body: Statement[];
  /** `else`, `catch (…)`. */
  next?: { head: string; body: Statement[] };
  /** Text after the closing brace. */
  tail?: string;
}

export type Statement = string | Local | Block;

/** Without the variables that nothing uses, and with the contents of each block that needs no braces in its place. */
export function shownStatements(statements: Statement[]): (string | Block)[] {
  return statements.flatMap((statement) => {
    if (typeof statement === "string") return statement;
    if (statement instanceof Local) return statement.used ? statement.declaration : [];
    return statement.head === undefined && !statement.exit?.used ? shownStatements(statement.body) : statement;
  });
}

export function render(statements: Statement[], indent = "", lines: string[] = []): string[] {
  for (const statement of shownStatements(statements)) {
    if (typeof statement === "string") lines.push(indent + statement);
    else renderBlock(statement, indent, lines);
  }
  return lines;
}

function renderBlock({ head, exit, body, next, tail = "" }: Block, indent: string, lines: string[]): void {
  lines.push(`${indent}${exit?.used ? `${exit.label}: ` : ""}${head === undefined ? "" : `${head} `}{`);
  render(body, `${indent}  `, lines);
  const rest = next ? render(next.body, `${indent}  `) : [];
  if (next && rest.length > 0) {
    lines.push(`${indent}} ${next.head} {`);
    for (const line of rest) lines.push(line);
  }
  lines.push(`${indent}}${tail}`);
}
