/** Reads the grammar's own code with Babel. It is read as TypeScript in both dialects, as whatever runs a parser does. */
import { parse, type ParseError, type ParserOptions } from "@babel/parser";
import type * as Js from "@babel/types";
import { words } from "./words.js";

export interface CodeError {
  message: string;
  at: number;
  /** The code may be right where it stands in a parser, or in a script that is not strict. */
  isDoubtful: boolean;
}

export interface ParsedCode {
  /** Missing if the parser could not go on. */
  program: Js.Program | undefined;
  comments: readonly Js.Comment[];
  errors: CodeError[];
}

const MODULE: ParserOptions = {
  sourceType: "module",
  errorRecovery: true,
  attachComment: false,
  createParenthesizedExpressions: true,
  createImportExpressions: true,
  allowUndeclaredExports: true,
  plugins: ["typescript", "decorators", "decoratorAutoAccessors", "deferredImportEvaluation", "deprecatedImportAssert"],
};

// A block is read alone, so it may hold whatever a function or a module may.
const BLOCK: ParserOptions = {
  ...MODULE,
  allowReturnOutsideFunction: true,
  allowNewTargetOutsideFunction: true,
  allowSuperOutsideMethod: true,
  allowImportExportEverywhere: true,
};

const DOUBTFUL_REASONS = words(`
  DeclarationMissingInitializer DecoratorAbstractMethod DuplicateExport ForInOfLoopInitializer IllegalBreakContinue
  InvalidEscapeSequenceTemplate InvalidPrivateFieldResolution ModuleAttributesWithDuplicateKeys
  NonAbstractClassHasAbstractMethod ParamDupe PatternIsOptional RestTrailingComma StrictDelete StrictEvalArguments
  StrictEvalArgumentsBinding StrictFunction StrictNumericEscape StrictOctalLiteral StrictWith UnexpectedReservedWord
  UnsupportedParameterDecorator VarRedeclaration
`);

export function parseCode(text: string): ParsedCode {
  return parseWith(text, BLOCK);
}

export function parseModule(text: string): ParsedCode {
  return parseWith(text, MODULE);
}

/** Never throws. Code that is nested too deeply for the parser has neither a tree nor an error. */
function parseWith(text: string, options: ParserOptions): ParsedCode {
  try {
    const { program, comments, errors } = parse(text, options);
    return { program, comments: comments ?? [], errors: (errors ?? []).map((error) => codeError(error, true)) };
  } catch (error) {
    const isSyntax = error instanceof SyntaxError && "reasonCode" in error;
    return { program: undefined, comments: [], errors: isSyntax ? [codeError(error as ParseError, false)] : [] };
  }
}

function codeError({ message, loc, reasonCode }: ParseError, isRecovered: boolean): CodeError {
  const isDoubtful = isRecovered && DOUBTFUL_REASONS.has(reasonCode);
  return { message: message.replace(/\.? \(\d+:\d+\)$/, "."), at: loc.index, isDoubtful };
}
