import type { Binding, BindingKind, FunctionInfo, Head, Operand, Outline, Scope } from "./model.js";
import { namesBetween } from "./snippets.js";
import { isIdentifier, tokenAt, type Token } from "./tokens.js";
import { angleEnd, typeEnd } from "./types.js";

/** A cursor over tokens that fills in an outline. It accepts anything: syntax errors are for others to report. */
export class Reader {
  readonly outline: Outline;
  readonly tokens: readonly Token[];
  readonly typescript: boolean;
  at = 0;
  scope: Scope;
  /** How many `?` and `case` in the current brackets still wait for their colon. */
  awaitedColons = 0;
  #limit: number;

  constructor(outline: Outline, typescript: boolean) {
    this.outline = outline;
    this.tokens = outline.tokens;
    this.typescript = typescript;
    this.scope = outline.top;
    this.#limit = outline.tokens.length;
  }

  /** At the end of the current brackets. */
  get done(): boolean {
    return this.at >= this.#limit;
  }

  peek(ahead = 0): Token {
    return tokenAt(this.tokens, this.at + ahead);
  }

  sees(text: string, ahead = 0): boolean {
    return this.peek(ahead).text === text;
  }

  eat(text: string): boolean {
    const found = this.sees(text);
    if (found) this.at++;
    return found;
  }

  /** Calls `item` until the current brackets end, stepping over whatever it leaves unread. */
  repeat(item: () => void): void {
    while (!this.done) {
      const before = this.at;
      item();
      if (this.at === before) this.at++;
    }
  }

  /** Reads the inside of the brackets that open here. */
  enter(read: () => void): void {
    const { closer } = this.peek();
    if (closer < 0) return;
    const limit = this.#limit;
    const awaitedColons = this.awaitedColons;
    this.#limit = closer;
    this.awaitedColons = 0;
    this.at++;
    read();
    this.#limit = limit;
    this.awaitedColons = awaitedColons;
    this.at = closer + 1;
  }

  each(item: () => void): void {
    this.enter(() => this.repeat(item));
  }

  scoped(read: () => void, owner: FunctionInfo | null = this.scope.owner): void {
    const parent = this.scope;
    this.scope = { parent, bindings: new Map(), holdsVars: false, owner };
    read();
    this.scope = parent;
  }

  declare(name: string, kind: BindingKind): Binding {
    let scope = this.scope;
    while (kind === "var" && !scope.holdsVars && scope.parent) scope = scope.parent;
    const binding = scope.bindings.get(name) ?? {
      name,
      kind,
      isTopLevel: !scope.parent,
      ranges: [],
      values: [],
      uses: [],
    };
    if (binding.kind === "type") binding.kind = kind;
    scope.bindings.set(name, binding);
    this.outline.locals.add(name);
    return binding;
  }

  operand(head: Head, at: number = this.at): Operand {
    const operand: Operand = {
      head,
      name: tokenAt(this.tokens, at).text,
      at,
      steps: [],
      scope: this.scope,
      binding: null,
      parts: [],
      function: null,
      constructed: false,
      written: false,
      assigned: null,
      argumentOf: null,
      inType: false,
      hasStaticState: false,
    };
    this.outline.operands.push(operand);
    return operand;
  }

  /** Steps over types, noting the names in them. */
  skipTypesTo(end: number): void {
    for (const name of namesBetween(this.tokens, this.at, end)) this.outline.typeNames.add(name);
    for (; this.at < end; this.at++) {
      if (this.sees("typeof", -1) && isIdentifier(this.peek())) this.operand("name").inType = true;
    }
  }

  skipType(): void {
    this.skipTypesTo(typeEnd(this.tokens, this.at));
  }

  skipAnnotation(): void {
    if (!this.typescript) return;
    if (this.sees("?") || (this.sees("!") && this.sees(":", 1))) this.at++;
    if (this.eat(":")) this.skipType();
  }

  skipTypeParameters(): void {
    if (this.typescript && this.sees("<")) this.skipTypesTo(angleEnd(this.tokens, this.at) ?? this.at);
  }
}
