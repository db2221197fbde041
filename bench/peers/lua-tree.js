/** Rewrites the tree of `lua.fex` as the tree of luaparse, so that the two can be compared, offsets included. */

const node = (type, { start, end }, fields) => ({ type, ...fields, range: [start, end] });

const member = (span, base, indexer, name) =>
  node("MemberExpression", span, { indexer, identifier: convert(name), base });

const definition = (span, identifier, isLocal) => {
  const { parameters, body } = span.definition;
  return node("FunctionDeclaration", span, { identifier, isLocal, parameters: all(parameters), body: block(body) });
};

function functionName({ path: [first, ...fields], method }) {
  const extend = (base, indexer, name) => member({ start: first.start, end: name.end }, base, indexer, name);
  const name = fields.reduce((base, field) => extend(base, ".", field), convert(first));
  return method ? extend(name, ":", method) : name;
}

function call(span) {
  const { start, callee, method, args } = span;
  const base = method ? member({ start, end: method.end }, convert(callee), ":", method) : convert(callee);
  return node("CallExpression", span, { base, arguments: all(args) });
}

function clause(span, index) {
  if (span.type === "Else") return node("ElseClause", span, { body: block(span.body) });
  return node(index ? "ElseifClause" : "IfClause", span, {
    condition: convert(span.condition),
    body: block(span.body),
  });
}

const field = (span) =>
  span.type === "NamedField"
    ? node("TableKeyString", span, { key: convert(span.name), value: convert(span.value) })
    : node("TableValue", span, { value: convert(span) });

/** The kinds of node that the generated input has. */
const CONVERSIONS = {
  Local: (n) => node("LocalStatement", n, { variables: all(n.names), init: all(n.values ?? []) }),
  Assignment: (n) => node("AssignmentStatement", n, { variables: all(n.targets), init: all(n.values) }),
  LocalFunction: (n) => definition(n, convert(n.name), true),
  FunctionDeclaration: (n) => definition(n, functionName(n), false),
  Function: (n) => definition(n, null, false),
  If: (n) => node("IfStatement", n, { clauses: n.clauses.map(clause) }),
  While: (n) => node("WhileStatement", n, { condition: convert(n.condition), body: block(n.body) }),
  NumericFor: (n) =>
    node("ForNumericStatement", n, {
      variable: convert(n.name),
      start: convert(n.from),
      end: convert(n.to),
      step: n.step && convert(n.step),
      body: block(n.body),
    }),
  GenericFor: (n) =>
    node("ForGenericStatement", n, { variables: all(n.names), iterators: all(n.iterators), body: block(n.body) }),
  Return: (n) => node("ReturnStatement", n, { arguments: all(n.values) }),
  Break: (n) => node("BreakStatement", n),
  Binary: (n) =>
    node(n.operator === "and" || n.operator === "or" ? "LogicalExpression" : "BinaryExpression", n, {
      operator: n.operator,
      left: convert(n.left),
      right: convert(n.right),
    }),
  Unary: (n) => node("UnaryExpression", n, { operator: n.operator, argument: convert(n.operand) }),
  Parenthesized: (n) => convert(n.expression),
  Call: call,
  Member: (n) => member(n, convert(n.object), ".", n.name),
  Index: (n) => node("IndexExpression", n, { base: convert(n.object), index: convert(n.index) }),
  Table: (n) => node("TableConstructorExpression", n, { fields: n.fields.map(field) }),
  Name: (n) => node("Identifier", n, { name: n.name }),
  Number: (n) => node("NumericLiteral", n, { value: n.value }),
  String: (n) => node("StringLiteral", n, { value: n.value }),
  Boolean: (n) => node("BooleanLiteral", n, { value: n.value }),
  Nil: (n) => node("NilLiteral", n, { value: null }),
};

const convert = (tree) => CONVERSIONS[tree.type](tree);

const all = (trees) => trees.map(convert);

const block = (statements) =>
  statements.map((n) => (n.type === "Call" ? node("CallStatement", n, { expression: call(n) }) : convert(n)));

export const fromFex = (chunk) => block(chunk.body);

/** Without each literal's source text, which the offsets give. */
export const fromLuaparse = (chunk) =>
  JSON.parse(JSON.stringify(chunk.body, (key, value) => (key === "raw" ? undefined : value)));
