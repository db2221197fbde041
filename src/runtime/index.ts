// `fex-peg/runtime`: what a parser written by hand can share with generated ones.

export type { Expectation } from "./expectation.js";
export type { ErrorContext } from "./located-error.js";
export type { SourceLocation, SourcePosition } from "./location.js";
export { ParseError } from "./parse-error.js";
export type { CommentSyntax } from "./scan-comments.js";
export type { ScanPattern } from "./scan-patterns.js";
export { type ScanListOptions, Scanner, type ScannerOptions, type ScanTextOptions } from "./scanner.js";
