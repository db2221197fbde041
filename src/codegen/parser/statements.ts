/** Statements that are rendered late, when it is known which labels and variables are in use. */

/** Text that notices when it is put into a statement. */
export interface Lazy {
  toString(): string;
}

/** A `break` to the end of a labelled block. A block that nothing leaves this way has no label. */
export class Jump {
  used = false;
  readonly label: string;

  constructor(label: string) {
    this.label = label;
  }

  toString(): string {
    this.used = true;
    return `break ${this.label};`;
  }
}

/** A variable whose declaration is left out unless something names it. */
export class Local {
  used = false;
  readonly name: string;
  declaration = "";
  readonly #declare: () => string;

  constructor(name: string, declare = (): string => "") {
    this.name = name;
    this.#declare = declare;
  }

  toString(): string {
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

export function render(statements: Statement[], indent = "", lines: string[] = []): string[] {
  for (const statement of statements) {
    if (typeof statement === "string") lines.push(indent + statement);
    else if (statement instanceof Local) {
      if (statement.used) lines.push(indent + statement.declaration);
    } else if (statement.head === undefined && !statement.exit?.used) render(statement.body, indent, lines);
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
