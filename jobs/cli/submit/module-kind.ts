import { readFileSync } from 'node:fs';
import { compileFunction } from 'node:vm';
import { transform } from 'esbuild';

const LENDABLE = ['require', '__filename', '__dirname'];
const COMMON_JS_NAME = /\b(require|__filename|__dirname|module|exports)\b/;

export interface ModuleKind {
  /** Whether to load it as an ES module, whatever package.json says. */
  isModule: boolean;
  /** The variables of CommonJS that it uses, and that it must be lent if it runs as an ES module. */
  borrows: string[];
}

const kinds = new Map<string, Promise<ModuleKind>>();

/** Goes by a file's text, because a job often lies in a folder that has no package.json to say it. */
export function moduleKindOf(file: string): Promise<ModuleKind> {
  const kind = kinds.get(file) ?? examine(file);
  kinds.set(file, kind);
  return kind;
}

async function examine(file: string): Promise<ModuleKind> {
  if (/\.c[jt]s$/.test(file)) return { isModule: false, borrows: [] };
  const code = await javaScriptOf(file);
  const hasModuleSyntax = /\.m[jt]s$/.test(file) || !isFunctionBody(code);
  const free = COMMON_JS_NAME.test(code) ? await freeNamesOf(hasModuleSyntax ? code : `() => {${code}\n}`) : [];
  // These two cannot be lent. tsx compiles any `import` beside them to `require`.
  if (free.includes('module') || free.includes('exports')) return { isModule: /\.m[jt]s$/.test(file), borrows: [] };
  return { isModule: hasModuleSyntax, borrows: LENDABLE.filter((name) => free.includes(name)) };
}

/** Throws if the file does not parse. Unlike Node's error for an ES module, this one says where. */
async function javaScriptOf(file: string): Promise<string> {
  const text = readFileSync(file, 'utf8').replace(/^\uFEFF?#!.*/, '');
  const loader = (/(tsx?|jsx)$/.exec(file)?.[1] ?? 'js') as 'ts' | 'tsx' | 'jsx' | 'js';
  if (loader === 'js' && isFunctionBody(text)) return text;
  // Only the older kind of decorator may stand on a parameter. The code that comes out is never run.
  const tsconfigRaw = { compilerOptions: { experimentalDecorators: true } };
  return (await transform(text, { loader, sourcefile: file, target: 'es2022', tsconfigRaw })).code;
}

async function freeNamesOf(code: string): Promise<string[]> {
  const { namesOf, parseAnyScript } = await import('./script-syntax.js');
  return namesOf(parseAnyScript(code)).free;
}

function isFunctionBody(code: string): boolean {
  try {
    compileFunction(code);
    return true;
  } catch {
    return false;
  }
}
