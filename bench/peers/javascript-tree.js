/** Both JavaScript parsers build ESTree, but not quite the same one. This is what their trees have in common. */

/** `javascript.pegjs` gives a property no type, and calls `a && b` binary. */
function typeOf({ type, key }) {
  return key ? "Property" : type === "LogicalExpression" ? "BinaryExpression" : type;
}

const isNode = (value) => typeof value === "object" && value !== null && (Array.isArray(value) || typeOf(value));

/** Every node's type, name, operator and value, and the nodes below it. */
export function commonTree(node) {
  if (Array.isArray(node)) return node.map((item) => item && commonTree(item));
  const { name, operator, value } = node;
  const children = Object.entries(node).filter(([, child]) => isNode(child));
  return {
    type: typeOf(node),
    name,
    operator,
    value,
    ...Object.fromEntries(children.map(([key, child]) => [key, commonTree(child)])),
  };
}
