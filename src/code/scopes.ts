/** The scopes of a piece of code, as an outline is being made. */
import { selfOf, type Binding, type BindingKind, type FunctionInfo, type Operand, type Scope } from "./model.js";

export class Scopes {
  readonly top: Scope = { parent: null, bindings: new Map(), holdsVars: true, owner: null };
  current = this.top;

  /** Runs `visit` in a new scope, which is a function's if `owner` is given. */
  enter(visit: () => void, owner = this.current.owner): void {
    const parent = this.current;
    this.current = { parent, bindings: new Map(), holdsVars: false, owner };
    visit();
    this.current = parent;
  }

  enterFunction(self: FunctionInfo["self"], visit: (info: FunctionInfo) => void): FunctionInfo {
    const info: FunctionInfo = { outer: this.current.owner, self, arity: 0 };
    this.enter(() => visit(info), info);
    return info;
  }

  /** A body has a scope of its own, since the defaults of parameters do not see what it declares. */
  enterBody(visit: () => void): void {
    const parameters = this.current.bindings;
    this.enter(() => {
      this.current.holdsVars = true;
      // `var a` in the body goes on using the parameter `a`.
      for (const [name, binding] of parameters) this.current.bindings.set(name, binding);
      visit();
    });
  }

  declare(name: string, kind: BindingKind): Binding {
    let scope = this.current;
    while (kind === "var" && !scope.holdsVars) scope = scope.parent!;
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
    return binding;
  }
}

/** Links a name to its declaration. That may come later in the text, so this waits until all are known. */
export function resolveName(operand: Operand): void {
  if (operand.head !== "name") return;
  const self = operand.name === "arguments" && selfOf(operand.scope);
  if (self) {
    // A function's own `arguments` is just another value of unknown origin.
    operand.head = "other";
    self.arity = Infinity;
    return;
  }
  for (let scope: Scope | null = operand.scope; scope && !operand.binding; scope = scope.parent) {
    const binding = scope.bindings.get(operand.name);
    if (binding && binding.kind !== "type") operand.binding = binding;
  }
  operand.binding?.uses.push(operand);
}
