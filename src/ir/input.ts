export type InputKind = "text" | "bytes" | "tokens";
