/** Lets a function of the grammar's code use the builtins of the parse that made it, after that or within another. */

/** The parser's variables that builtins read. These two are the span. */
export interface SpanVariables {
  peg$savedPos: number;
  peg$currPos: number;
}

export interface OwnParse<Variables> {
  /** The parser's own while this parse is running, and otherwise a copy of them as it left them. */
  variables: Variables;
}

export interface ParseKeeper<Variables> {
  /** Call before the variables are set for a new parse. Returns the function that ends it. */
  begin(): () => void;
  own(): OwnParse<Variables>;
  /** The function that `get` gives, but run in the present parse. Once that is over, it sees the present span. */
  bind<Bound extends (...args: never[]) => unknown>(get: () => Bound): Bound;
}

/** The members of `live` are accessors. */
export function parseKeeper<Variables extends SpanVariables>(live: Variables): ParseKeeper<Variables> {
  let running: OwnParse<Variables> | undefined;

  function switchTo(next: OwnParse<Variables>): () => void {
    const [outer, saved] = [running, { ...live }];
    if (outer) outer.variables = saved;
    if (next.variables !== live) next.variables = Object.assign(live, next.variables);
    running = next;
    return () => {
      next.variables = { ...live };
      Object.assign(live, outer?.variables ?? saved);
      if ((running = outer)) running.variables = live;
    };
  }

  return {
    begin: () => switchTo({ variables: live }),
    // A function that was made outside any parse serves whichever is running.
    own: () => running ?? { variables: live },
    bind<Bound extends (...args: never[]) => unknown>(get: () => Bound): Bound {
      const [own, from, to] = [running, live.peg$savedPos, live.peg$currPos];
      return function (this: unknown, ...args: never[]): unknown {
        if (!own || own === running) return get().apply(this, args);
        const switchBack = switchTo(own);
        [live.peg$savedPos, live.peg$currPos] = [from, to];
        try {
          return get().apply(this, args);
        } finally {
          switchBack();
        }
      } as Bound;
    },
  };
}
