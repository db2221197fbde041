export { compile, type CompileResult } from "./compile.js";
export { GrammarError, type Diagnostic, type DiagnosticCode } from "./ir/diagnostics.js";
export { load } from "./load.js";

export type { SourceMap } from "./codegen/source-map.js";
export type { Completion, Match, ParseOptions, Parser, ParseResult, TraceEvent } from "./parser.js";
export type { SourceLocation, SourcePosition } from "./runtime/location.js";
export type { ParseError } from "./runtime/parse-error.js";
export type { CompileOptions, GrammarOptions } from "./settings.js";
