import { createRequire } from 'node:module';
import { pathToFileURL } from 'node:url';
import { types } from 'node:util';
import type { AnyNode } from 'acorn';
import { RecentMap } from '../caches.js';
import type { Reference } from '../format.js';
import type { Internals } from '../inspect/internals.js';
import { ownerOf, packageOf } from '../inspect/ownership.js';
import { allScripts, textOnDisk } from '../inspect/scripts.js';
import { isObject, ownValue, sourceOf } from '../reflect.js';
import { tryParse } from '../source/syntax.js';
import { keyName } from '../source/usage.js';

const { cache: commonJsModules } = createRequire(import.meta.url);

const seenFiles = new Set<string>();
const exported = new WeakMap<object, Reference>();
const exportedMembers = new WeakMap<object, Reference>();
const unindexed: [object, Reference][] = [];

/** Catches up with the CommonJS packages that the program has loaded. A package's main file comes before its parts. */
export function refreshPackages(): void {
  for (const file in commonJsModules) {
    const loaded = commonJsModules[file];
    if (seenFiles.has(file) || !loaded?.loaded) continue;
    seenFiles.add(file);
    if (ownerOf(pathToFileURL(file).href) !== 'package') continue;
    if (!isObject(loaded.exports) || exported.has(loaded.exports)) continue;
    const reference: Reference = { from: 'require', module: file, path: [] };
    exported.set(loaded.exports, reference);
    unindexed.push([loaded.exports, reference]);
  }
}

/** Finds the `module.exports` of a CommonJS package. */
export function packageObject(value: object): Reference | undefined {
  return exported.get(value);
}

/** The members of an object that are objects, by the keys that lead to them. */
function membersOf(owner: object, depth: number): [path: string[], value: object][] {
  if (types.isProxy(owner) || Array.isArray(owner) || ArrayBuffer.isView(owner)) return [];
  // Compilers turn exports into getters.
  const isModule = Object.hasOwn(owner, '__esModule') || types.isModuleNamespaceObject(owner);
  const direct = Object.getOwnPropertyNames(owner).flatMap((key): [string[], object][] => {
    try {
      const value: unknown = isModule ? Reflect.get(owner, key) : ownValue(owner, key);
      return isObject(value) ? [[[key], value]] : [];
    } catch {
      // A lazy export may need an optional dependency that is not installed.
      return [];
    }
  });
  if (depth === 1) return direct;
  const nested = direct.flatMap(([[key], value]) =>
    membersOf(value, depth - 1).map(([path, member]): [string[], object] => [[key, ...path], member]),
  );
  return [...direct, ...nested];
}

/** Finds a member of what a CommonJS package exports. */
export function packageMember(value: object): Reference | undefined {
  refreshPackages();
  for (const [owner, reference] of unindexed.splice(0)) {
    for (const [path, member] of membersOf(owner, 2)) {
      if (!exportedMembers.has(member)) exportedMembers.set(member, { ...reference, path } as Reference);
    }
  }
  return exported.get(value) ?? exportedMembers.get(value);
}

interface ExportList {
  /** Exported names, with the variables that they stand for. */
  named: [name: string, variable: string][];
  /** The text of an `export default` that names no variable. */
  anonymous: string | undefined;
}

const exportLists = new RecentMap<string, ExportList>(256);
const entries = new RecentMap<string, string>(256);

/**
 * Finds a function among the exports of the ES module that defines it. Node does not list loaded ES modules, and a
 * loader such as tsx would answer `require` with a second copy, so the exports are read from the module's text.
 */
export function moduleExport(internals: Internals, url: string): Reference | undefined {
  const variables = internals.scopes().find(({ description }) => description === 'Module')?.object;
  if (!variables) return undefined;
  const { named, anonymous } = exportLists.get(url) ?? exportLists.set(url, exportsOf(textOnDisk(url) ?? ''));
  const values = named.map(([name, variable]) => ({ name, value: ownValue(variables, variable) }));
  let path = values.filter(({ value }) => value === internals.fn).map(({ name }) => [name])[0];
  if (!path && anonymous === sourceOf(internals.fn)) path = ['default'];
  for (const { name, value } of values) {
    if (path || !isObject(value)) continue;
    const inside = membersOf(value, 1).find(([, member]) => member === internals.fn);
    if (inside) path = [name, ...inside[0]];
  }
  return path && { from: 'import', module: url, entry: entryOf(url), path };
}

/** The first module of a package that was loaded. It sets the package up, and enters import cycles at the right end. */
function entryOf(url: string): string {
  const folder = packageOf(url) as string;
  const isFirst = (script: { url: string; isModule?: boolean }): boolean =>
    script.isModule === true && packageOf(script.url) === folder;
  return entries.get(folder) ?? entries.set(folder, allScripts().find(isFirst)?.url ?? url);
}

function exportsOf(text: string): ExportList {
  const list: ExportList = { named: [], anonymous: undefined };
  for (const statement of tryParse(text, 'module')?.body ?? []) {
    if (statement.type === 'ExportDefaultDeclaration') {
      const { declaration } = statement;
      const [variable] = declaration.type === 'Identifier' ? [declaration.name] : declaredBy(declaration);
      if (variable) list.named.push(['default', variable]);
      list.anonymous = text.slice(declaration.start, declaration.end);
    } else if (statement.type === 'ExportNamedDeclaration' && !statement.source) {
      for (const name of statement.declaration ? declaredBy(statement.declaration) : []) list.named.push([name, name]);
      for (const { exported, local } of statement.specifiers) {
        list.named.push([keyName(exported, false) as string, keyName(local, false) as string]);
      }
    }
  }
  return list;
}

function declaredBy(node: AnyNode): string[] {
  if (node.type === 'VariableDeclaration') return node.declarations.flatMap(declaredBy);
  return 'id' in node && node.id?.type === 'Identifier' ? [node.id.name] : [];
}
