// Turns TypeScript into AssemblyScript, which is nearly a subset of it. Only the declarations that an entry reaches
// are kept, so the rest of a file may use the whole language.
import { posix } from 'node:path';
import ts from 'typescript';

const RENAMED = {
  Float64Array: 'Numbers<f64>',
  Int32Array: 'Numbers<i32>',
  Uint8Array: 'Numbers<u8>',
  Int: 'i32',
  undefined: 'null',
};
const NUMBERS = 'kernels/numbers.ts';

/** The names that a statement declares. */
function namesOf(statement) {
  if (!ts.isVariableStatement(statement)) return statement.name ? [statement.name.text] : [];
  return statement.declarationList.declarations.flatMap(({ name }) =>
    ts.isIdentifier(name) ? [name.text] : name.elements.map((element) => element.name?.text),
  );
}

/** AssemblyScript compiles a method only when it is called, but must still parse it. */
function isSkipped(node) {
  return ts.isMethodDeclaration(node) && ts.getJSDocTags(node).some(({ tagName }) => tagName.text === 'uncompiled');
}

/** The text of a node in AssemblyScript. `use` is told each name that it mentions. */
function translate(node, use) {
  const text = (child) => translate(child, use);
  if (isSkipped(node)) return '';
  if (ts.isIdentifier(node)) {
    if (node.parent.name === node) return node.text;
    if (Object.hasOwn(RENAMED, node.text)) return RENAMED[node.text];
    use(node.text);
  }
  if (ts.isParameter(node) && node.questionToken) return `${node.name.text}: ${text(node.type)} | null`;
  if (ts.isPropertyDeclaration(node) && !node.type) {
    const type = ts.isNewExpression(node.initializer) ? text(node.initializer.expression) : 'f64';
    return `${node.name.text}: ${type} = ${text(node.initializer)};`;
  }
  if (ts.isTypeOperatorNode(node)) return text(node.type);
  // Two whole numbers would otherwise divide to a whole number.
  if (ts.isBinaryExpression(node) && node.operatorToken.kind === ts.SyntaxKind.SlashToken)
    return `(f64(${text(node.left)}) / f64(${text(node.right)}))`;
  if (ts.isVariableDeclaration(node) && ts.isObjectBindingPattern(node.name)) {
    const from = text(node.initializer);
    return node.name.elements
      .map(({ name, propertyName = name }) => `${name.text} = ${from}.${propertyName.text}`)
      .join();
  }
  const source = node.getSourceFile().text;
  let [translated, done] = ['', node.getStart()];
  ts.forEachChild(node, (child) => {
    translated += source.slice(done, child.getStart()) + text(child);
    done = child.end;
  });
  return translated + source.slice(done, node.end);
}

/** The sources that `entry` needs, by path. `read` gives a path's TypeScript. */
export function toAssemblyScript(entry, read) {
  const modules = new Map();
  const moduleAt = (path) => {
    if (!modules.has(path)) {
      const { statements } = ts.createSourceFile(path, read(path), ts.ScriptTarget.Latest, true);
      modules.set(path, { statements, needed: new Set(), kept: new Map() });
    }
    return modules.get(path);
  };
  const link = (keyword, path, statement, { name, propertyName = name }) => {
    const from = statement.moduleSpecifier.text;
    need(posix.join(posix.dirname(path), from), propertyName.text);
    return `${keyword} { ${propertyName.text} as ${name.text} } from '${from.replace(/\.ts$/, '')}';`;
  };
  const need = (path, name) => {
    const { statements, needed, kept } = moduleAt(path);
    if (needed.has(name)) return;
    needed.add(name);
    for (const statement of statements) {
      const imported = statement.importClause?.namedBindings?.elements.find((each) => each.name.text === name);
      if (imported) kept.set(imported, link('import', path, statement, imported));
      else if (namesOf(statement).includes(name))
        kept.set(
          statement,
          translate(statement, (used) => need(path, used)),
        );
    }
  };

  for (const statement of moduleAt(entry).statements) {
    for (const name of namesOf(statement)) need(entry, name);
    for (const exported of statement.exportClause?.elements ?? [])
      moduleAt(entry).kept.set(exported, link('export', entry, statement, exported));
  }
  const sources = [...modules].map(([path, { kept }]) => {
    const numbers = posix.relative(posix.dirname(path), NUMBERS).replace(/\.ts$/, '');
    const texts = [...kept].sort(([a], [b]) => a.pos - b.pos).map(([, text]) => text);
    return [path, [`import { Numbers } from './${numbers}';`, ...texts].join('\n')];
  });
  return { ...Object.fromEntries(sources), [NUMBERS]: read(NUMBERS) };
}
