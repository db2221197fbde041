/**
 * Finds what a function takes from the parse that made it. Builtins read the parser's variables, which belong to
 * whatever parse is running; so a function that may be called later must capture its own.
 */
import { isVariableBuiltin, type Capture } from "../ir/code.js";
import type { BehaviourFinder } from "./behaviour.js";
import type { Environment, Site } from "./environment.js";
import { argumentsAt, isWithin, memberAt, type FunctionInfo, type Operand } from "./model.js";
import { isCallback } from "./standard.js";
import { spanOf } from "./trees.js";

export function capturesOf(site: Site, environment: Environment, finder: BehaviourFinder): Capture[] {
  const captures = new Map<FunctionInfo | undefined, Capture>();
  for (const use of site.outline.opaque ? [] : site.outline.operands) {
    if (use.head !== "name" || use.inType) continue;
    const functions = functionsAround(use);
    const maker = makerAmong(functions, site, environment);
    const body = maker?.node?.body;
    if (site.outline === environment.moduleCode && !(body && isWithin(use.at, [spanOf(body)]))) continue;
    const isLate = functions.length > (maker && !maker.node?.async ? 1 : 0);
    if (!needsOwnParse(use, isLate, site, environment, finder) || use.at < (body?.start ?? 0)) continue;
    const within = body ? { ...spanOf(body), isExpression: body.type !== "BlockStatement" } : null;
    if (!captures.has(maker)) captures.set(maker, { within, uses: [] });
    captures.get(maker)!.uses.push({ name: use.name, at: use.at, isShorthand: site.outline.shorthands.has(use.at) });
  }
  return [...captures.values()];
}

/** Outermost first. */
function functionsAround({ scope }: Operand): FunctionInfo[] {
  const functions: FunctionInfo[] = [];
  for (let owner = scope.owner; owner; owner = owner.outer) functions.unshift(owner);
  return functions;
}

/** The function at whose start the right parse is running, if that is not the start of the whole block. */
function makerAmong(
  [outermost]: FunctionInfo[],
  { outline }: Site,
  environment: Environment,
): FunctionInfo | undefined {
  if (outline === environment.moduleCode) return outermost;
  if (outline !== environment.perParse || !outermost?.node || outermost.node.generator) return undefined;
  const helper = environment.helperOf(outermost);
  return helper?.uses.every(isCalled) ? outermost : undefined;
}

function needsOwnParse(
  use: Operand,
  isLate: boolean,
  site: Site,
  environment: Environment,
  finder: BehaviourFinder,
): boolean {
  const referent = environment.resolve(use, site);
  if (referent.kind === "builtin") {
    if (isVariableBuiltin(referent.name)) return isLate;
    // As a value, `error` may be called at any time.
    return !use.written && !environment.overwritten.has(referent.name) && (isLate || !isCalled(use));
  }
  if (!isLate || referent.kind !== "shared" || referent.shared.nature !== "helper") return false;
  return (isCalled(use) || isCallback(use)) && finder.usesBuiltins(referent.shared);
}

function isCalled(use: Operand): boolean {
  const isBorrowed = memberAt(use, 0) === "call" || memberAt(use, 0) === "apply";
  return !use.constructed && argumentsAt(use, isBorrowed ? 1 : 0) !== null;
}
