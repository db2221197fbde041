/** What `fex-peg` and `fex-peg/core` both export as it is. */
export { GrammarError, type Diagnostic, type DiagnosticCode } from "../ir/diagnostics.js";

export type { SourceMap } from "../codegen/assembly/source-map.js";
export type { SourceLocation, SourcePosition } from "../runtime/errors/location.js";
export type { ParseError } from "../runtime/errors/parse-error.js";
export type { TreeNode as SyntaxNode } from "../runtime/tree/nodes.js";
export type { EditableTree as SyntaxTree, TreeEdit } from "../runtime/tree/syntax-tree.js";
export type { GrammarReader } from "../resolve/find-grammar.js";
export type { GrammarAnalysis, LabelInfo, Reference, RuleInfo } from "./analyze.js";
export type { CompileResult } from "./compile.js";
export type { Completion, Match, ParseOptions, Parser, ParseResult, TraceEvent } from "./parser.js";
export type { CompileOptions, GrammarOptions, LoadOptions } from "./settings.js";
