// `fex-peg/runtime`: what a parser written by hand can share with generated ones.

export type { Expectation } from "../runtime/errors/expectation.js";
export type { ErrorContext } from "../runtime/errors/located-error.js";
export type { SourceLocation, SourcePosition } from "../runtime/errors/location.js";
export { ParseError } from "../runtime/errors/parse-error.js";
export type { CommentSyntax } from "./comments.js";
export type { ScanPattern } from "./patterns.js";
export { type ScanListOptions, Scanner, type ScannerOptions, type ScanTextOptions } from "./scanner.js";
