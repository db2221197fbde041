export { compile, type CompileResult } from "./compile.js";
export { GrammarError, type Diagnostic, type DiagnosticCode } from "../ir/diagnostics.js";
export { load } from "./load.js";

export type { SourceMap } from "../codegen/assembly/source-map.js";
export type { Completion, Match, ParseOptions, Parser, ParseResult, TraceEvent } from "../core/parser.js";
export type { SourceLocation, SourcePosition } from "../runtime/errors/location.js";
export type { ParseError } from "../runtime/errors/parse-error.js";
export type { CompileOptions, GrammarOptions } from "../core/settings.js";
