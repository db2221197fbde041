import type { ts } from "ts-morph";
import type { Assembly } from "../../codegen/assembly/assemble.js";
import type { SourceFile } from "../../ir/source.js";
import { compiler } from "./compiler.js";
import { stripTypes, type JavaScript } from "./strip.js";

/** One name on the outside of a module, and the variable for it inside. `*` stands for a whole module. */
export interface Binding {
  name: string;
  local: string;
}

export interface Import {
  specifier: string;
  /** Where the specifier stands in the TypeScript text. */
  start: number;
  end: number;
  bindings: Binding[];
}

/** A module taken apart: plain statements, and what its `import`s and `export`s said. */
export interface Unlinked extends JavaScript {
  imports: Import[];
  exports: Binding[];
}

type Links = Pick<Unlinked, "imports" | "exports">;

/** With a `host`, `import.meta` and `import()` become the members `meta` and `import` of the variable of that name. */
export function unlink(assembly: Assembly, root: SourceFile, host?: string): Unlinked {
  let links: Links = { imports: [], exports: [] };
  const javaScript = stripTypes(assembly, root, (context) => (file) => {
    links = { imports: [], exports: [] };
    const statements = file.statements.flatMap((statement) => unlinkStatement(statement, links));
    const list = compiler.setTextRange(compiler.factory.createNodeArray(statements), file.statements);
    const plain = compiler.factory.updateSourceFile(file, list);
    return host && /\bimport\s*[.(]/.test(assembly.text) ? redirectToHost(plain, host, context) : plain;
  });
  return { ...javaScript, ...links };
}

const { factory, SyntaxKind } = compiler;
const DEFAULT_EXPORT = "fex$default";

function unlinkStatement(statement: ts.Statement, links: Links): ts.Statement[] {
  if (compiler.isImportDeclaration(statement)) {
    links.imports.push(importOf(statement.moduleSpecifier, importedBindings(statement.importClause)));
    return [];
  }
  if (compiler.isExportDeclaration(statement)) {
    recordExportList(statement, links);
    return [];
  }
  if (compiler.isExportAssignment(statement)) {
    links.exports.push({ name: "default", local: DEFAULT_EXPORT });
    const variable = factory.createVariableDeclaration(DEFAULT_EXPORT, undefined, undefined, statement.expression);
    const list = factory.createVariableDeclarationList([variable], compiler.NodeFlags.Const);
    return [factory.createVariableStatement(undefined, list)];
  }
  return [unexport(statement, links.exports)];
}

function importOf(specifier: ts.Expression, bindings: Binding[]): Import {
  const written = compiler.getOriginalNode(specifier);
  return { specifier: (specifier as ts.StringLiteral).text, start: written.getStart(), end: written.end, bindings };
}

function importedBindings(clause: ts.ImportClause | undefined): Binding[] {
  const bindings = clause?.name ? [{ name: "default", local: clause.name.text }] : [];
  const named = clause?.namedBindings;
  if (!named) return bindings;
  if (compiler.isNamespaceImport(named)) return [...bindings, { name: "*", local: named.name.text }];
  return bindings.concat(
    named.elements.map(({ name, propertyName = name }) => ({ name: propertyName.text, local: name.text })),
  );
}

function recordExportList({ exportClause, moduleSpecifier }: ts.ExportDeclaration, { imports, exports }: Links): void {
  const pairs =
    exportClause && compiler.isNamedExports(exportClause)
      ? exportClause.elements.map(({ name, propertyName = name }) => ({ inner: propertyName.text, outer: name.text }))
      : [{ inner: "*", outer: exportClause?.name.text ?? "*" }];
  const passedOn: Binding[] = [];
  for (const { inner, outer } of pairs) {
    const local = moduleSpecifier ? `fex$export${exports.length}` : inner;
    passedOn.push({ name: inner, local });
    exports.push({ name: outer, local });
  }
  if (moduleSpecifier) imports.push(importOf(moduleSpecifier, passedOn));
}

/** `export const a = 1`  =>  `const a = 1` */
function unexport(statement: ts.Statement, exports: Binding[]): ts.Statement {
  const written = (compiler.canHaveModifiers(statement) && compiler.getModifiers(statement)) || [];
  if (!written.some(({ kind }) => kind === SyntaxKind.ExportKeyword)) return statement;
  const isDefault = written.some(({ kind }) => kind === SyntaxKind.DefaultKeyword);
  const modifiers = written.filter(
    ({ kind }) => kind !== SyntaxKind.ExportKeyword && kind !== SyntaxKind.DefaultKeyword,
  );

  if (compiler.isVariableStatement(statement)) {
    const names = statement.declarationList.declarations.flatMap(({ name }) => namesIn(name));
    exports.push(...names.map((name) => ({ name, local: name })));
    return factory.updateVariableStatement(statement, modifiers, statement.declarationList);
  }
  if (!compiler.isFunctionDeclaration(statement) && !compiler.isClassDeclaration(statement)) return statement;
  const local = statement.name?.text || DEFAULT_EXPORT;
  const name = factory.createIdentifier(local);
  exports.push({ name: isDefault ? "default" : local, local });
  if (compiler.isClassDeclaration(statement)) {
    const { heritageClauses, members } = statement;
    return factory.updateClassDeclaration(statement, modifiers, name, undefined, heritageClauses, members);
  }
  const { asteriskToken: star, parameters, body } = statement;
  return factory.updateFunctionDeclaration(statement, modifiers, star, name, undefined, parameters, undefined, body);
}

function namesIn(pattern: ts.BindingName): string[] {
  if (compiler.isIdentifier(pattern)) return [pattern.text];
  return pattern.elements.flatMap((element) => (compiler.isBindingElement(element) ? namesIn(element.name) : []));
}

function redirectToHost(file: ts.SourceFile, host: string, context: ts.TransformationContext): ts.SourceFile {
  const member = (name: string): ts.Node =>
    factory.createPropertyAccessExpression(factory.createIdentifier(host), name);
  const visit = (node: ts.Node): ts.Node => {
    if (compiler.isMetaProperty(node) && node.keywordToken === SyntaxKind.ImportKeyword) return member("meta");
    return node.kind === SyntaxKind.ImportKeyword ? member("import") : compiler.visitEachChild(node, visit, context);
  };
  return compiler.visitEachChild(file, visit, context);
}
