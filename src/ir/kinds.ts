/** The groups of node kinds, so that a switch can settle a whole group at once and still be exhaustive. */
import type { Kind, Node, ProducerKind, TerminalKind, WrapperKind } from "./nodes.js";

const TERMINALS: Record<TerminalKind, true> = {
  literal: true,
  caseless: true,
  class: true,
  regex: true,
  end: true,
  take: true,
  same: true,
  fail: true,
  predicate: true,
  jump: true,
  aligned: true,
  until: true,
  words: true,
};

const PRODUCERS: Record<ProducerKind, true> = {
  constant: true,
  position: true,
  get: true,
  slice: true,
  action: true,
  build: true,
};

const WRAPPERS: Record<WrapperKind, true> = {
  bind: true,
  commit: true,
  try: true,
  operator: true,
  margin: true,
  within: true,
  note: true,
  annotate: true,
  token: true,
  level: true,
  depth: true,
  enablePrecheck: true,
};

export function isTerminal<N extends Node>(node: N): node is Extract<N, { kind: TerminalKind }> {
  return node.kind in TERMINALS;
}

export function isProducer<N extends Node>(node: N): node is Extract<N, { kind: ProducerKind }> {
  return node.kind in PRODUCERS;
}

export function isWrapper<N extends Node>(node: N): node is Extract<N, { kind: WrapperKind }> {
  return node.kind in WRAPPERS;
}

/** Whether the node has one of the kinds. */
export function isOneOf<N extends Node, K extends N["kind"]>(node: N, ...kinds: K[]): node is Extract<N, { kind: K }> {
  return (kinds as Kind[]).includes(node.kind);
}
