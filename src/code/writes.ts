/** Finds the writes of `.fex` code that do not count as effects, though they plainly are. Errs towards too few. */
import type { Environment, Shared, Site } from "./environment.js";
import { argumentsAt, memberAt, type FunctionInfo, type Operand } from "./model.js";
import { MutationFinder } from "./mutation.js";
import { isCallback } from "./standard.js";

/** The name of what running the block changes, itself or through helpers: `options`, or a constant of module code. */
export function outsideWriteOf(block: Site, environment: Environment): string | null {
  const helpers = new Set<Shared | undefined>([undefined]);
  for (const helper of helpers) {
    const site = helper ? { outline: helper.outline, labels: [] } : block;
    const mutations = new MutationFinder(environment, site);
    for (const operand of runningAtOnce(site, helper?.binding.values[0]?.function ?? null)) {
      const callee = operand.head === "name" && environment.resolve(operand, site);
      const isCalled = argumentsAt(operand, 0) || isCallback(operand);
      if (callee && callee.kind === "shared" && callee.shared.binding.values[0]?.function && isCalled)
        helpers.add(callee.shared);
      for (const { operand: target, depth } of mutations.changesOf(operand).targets) {
        if (target?.head === "name" && !isSearch(target, depth) && isOutside(target, site, environment))
          return target.name;
      }
    }
  }
  return null;
}

/** The operands of a function, or of the block, and of the callbacks in it. A closure's run when it is called. */
function runningAtOnce({ outline }: Site, owner: FunctionInfo | null): Operand[] {
  const callbacks = new Set(outline.operands.filter(isCallback).map((operand) => operand.function));
  return outline.operands.filter(({ scope }) => {
    let around = scope.owner;
    while (around && callbacks.has(around)) around = around.outer;
    return around === owner;
  });
}

/** A regular expression's position matters to nothing but its next search. */
function isSearch(target: Operand, depth: number): boolean {
  return /^(?:test|exec|lastIndex)$/.test(memberAt(target, depth) ?? "");
}

function isOutside(target: Operand, site: Site, environment: Environment): boolean {
  const referent = environment.resolve(target, site);
  if (referent.kind === "builtin") return referent.name === "options";
  if (referent.kind !== "shared") return false;
  const { outline } = referent.shared;
  return outline === environment.of(outline).moduleCode;
}
