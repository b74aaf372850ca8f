/**
 * Turns what was typed into code for `Scope`, where every top-level name is a property of one object. So a name can
 * be declared again, and survives an entry that awaits. No edit moves a token to another line.
 */
import type { ImportDeclaration, Program, Token } from 'acorn';
import { stop, type TransformFailure, transform } from 'esbuild';
import { namesOf, parseAnyScript } from '../submit/script-syntax.js';

/** Stands for `import` in `import(...)`, which a script made by `vm` cannot use. It has as many letters. */
export const IMPORT = '$mport';

export interface Import {
  from: string;
  attributes: Record<string, string>;
  /** `exported` is undefined for the whole namespace. */
  names: { local: string; exported?: string }[];
}

export interface Entry {
  declared: string[];
  /** The names that it uses and does not declare. */
  free: string[];
  imports: Import[];
  /** The function declarations, which take effect before anything else does. */
  functions: string;
  /** The other statements, but for a last one that is an expression. */
  statements: string;
  /** That expression. It follows `statements` directly in the text. */
  result: string | undefined;
  /** A comment that maps the code back to the TypeScript that was typed. */
  sourceMap: string;
}

/** Gives undefined if the text is only the start of an entry. */
export async function compileEntry(typed: string): Promise<Entry | undefined> {
  if (!/^\s*\{/.test(typed)) return compile(`${typed}\n`);
  // At a prompt, braces are more often an object than a block. The third try tells whether an object is unfinished.
  return compile(`(${typed}\n)`)
    .catch(() => compile(`${typed}\n`))
    .catch(() => compile(`(${typed}\n`));
}

async function compile(text: string): Promise<Entry | undefined> {
  try {
    // `f<T>(x)` is JavaScript too, but nobody means it as two comparisons.
    if (!/\w<.*>\(/s.test(text)) return rewrite(text, '');
  } catch (error) {
    if (!(error instanceof SyntaxError)) throw error;
    if ('pos' in error && error.pos === text.length) return undefined;
  }
  try {
    const tsconfigRaw = { compilerOptions: { verbatimModuleSyntax: true } };
    const options = { loader: 'ts', target: 'node20.19', sourcemap: true, tsconfigRaw } as const;
    const { code, map } = await transform(text, options);
    return rewrite(code, `//# sourceMappingURL=data:application/json;base64,${Buffer.from(map).toString('base64')}`);
  } catch (error) {
    const [first] = (error as Partial<TransformFailure>).errors ?? [];
    if (!first) throw error;
    if (first.location?.line === text.split('\n').length) return undefined;
    throw new SyntaxError(`${first.text}, in: ${first.location?.lineText.trim()}`);
  } finally {
    // esbuild is a child process, which a Ctrl-C meant for a loop would end for good.
    await stop();
  }
}

const blank = (text: string): string => text.replace(/[^\n]/g, ' ');

function parseWithImportCalls(source: string): { program: Program; text: string } {
  const tokens: Token[] = [];
  const program = parseAnyScript(source, tokens);
  let text = source;
  for (const [i, { type, start, end }] of tokens.entries()) {
    if (type.keyword !== 'import' || tokens[i + 1].type.label !== '(') continue;
    text = text.slice(0, start) + IMPORT + text.slice(end);
  }
  return { program, text };
}

function rewrite(source: string, sourceMap: string): Entry {
  const { program, text } = parseWithImportCalls(source);
  const entry: Entry = {
    ...namesOf(program),
    imports: [],
    functions: '',
    statements: '',
    result: undefined,
    sourceMap,
  };
  let position = 0;
  for (const statement of program.body) {
    const node = (statement.type === 'ExportNamedDeclaration' && statement.declaration) || statement;
    const code = text.slice(node.start, node.end);
    const gap = blank(text.slice(position, node.start));
    position = node.end;
    let [hoisted, rest] = [blank(code), blank(code)];
    if (node.type === 'ImportDeclaration') {
      entry.imports.push(importOf(node));
    } else if (node.type === 'FunctionDeclaration') {
      // Without a name of its own, the function finds itself in the scope, as a declared one would.
      const { name, start, end } = node.id;
      hoisted = `${name}=${text.slice(node.start, start).replace(/ $/, '')}${text.slice(end, node.end)};`;
    } else if (node.type === 'ClassDeclaration') {
      rest = `${node.id.name} = ${code};`;
    } else if (node.type === 'VariableDeclaration' && node.kind !== 'var') {
      const unset = node.declarations.flatMap(({ id, init }) => (init ? [] : text.slice(id.start, id.end)));
      const resets = unset.map((name) => `${name} = undefined;`).join('');
      rest = `${resets}${ended(code.replace(node.kind, 'var'.padEnd(node.kind.length)))}`;
    } else if (node.type === 'ExpressionStatement' && statement === program.body.at(-1)) {
      entry.result = gap + code.replace(/;$/, '');
      break;
    } else if (node.type.startsWith('Export')) {
      throw new SyntaxError('Nothing can be exported from the prompt.');
    } else {
      rest = ended(code);
    }
    entry.functions += gap + hoisted;
    entry.statements += gap + rest;
  }
  return entry;
}

/** The statement that followed this one may have been taken out. */
const ended = (code: string): string => (code.endsWith(';') ? code : `${code};`);

function importOf({ source, specifiers, attributes }: ImportDeclaration): Import {
  const nameOf = (node: ImportDeclaration['attributes'][number]['key']): string =>
    node.type === 'Identifier' ? node.name : String(node.value);
  return {
    from: String(source.value),
    attributes: Object.fromEntries(attributes.map(({ key, value }) => [nameOf(key), String(value.value)])),
    names: specifiers.map((specifier) => ({
      local: specifier.local.name,
      ...(specifier.type === 'ImportDefaultSpecifier' && { exported: 'default' }),
      ...(specifier.type === 'ImportSpecifier' && { exported: nameOf(specifier.imported) }),
    })),
  };
}
