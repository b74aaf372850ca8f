import { createRequire, Module } from 'node:module';
import { resolve } from 'node:path';
import { Script } from 'node:vm';
import { type Entry, IMPORT, type Import } from './entry.js';

/** A source map is found through its script, long after that has run. */
const scripts: Script[] = [];
let entryCount = 0;

type Importer = (specifier: string, options?: object) => Promise<Record<string, unknown>>;

/** An `import()` that resolves as it would in the given file. `vm` offers that only with a warning on stderr. */
function importerAt(file: string): Importer {
  const module = new Module(file) as Module & { _compile(text: string, file: string): void };
  module._compile('module.exports = (specifier, options) => import(specifier, options);', file);
  return module.exports;
}

/**
 * The variables of the prompt. They are kept apart from the globals, so that a `class Event` or a `const performance`
 * hides Node's own only from what is typed.
 */
export class Scope {
  readonly variables: Record<string, unknown> = Object.create(null);
  private readonly importer: Importer;

  constructor() {
    const base = resolve('[shell].cjs');
    this.importer = importerAt(base);
    this.define(IMPORT, this.importer);
    this.define('require', createRequire(base));
  }

  define(name: string, value: unknown): void {
    Object.defineProperty(this.variables, name, { value, writable: true, enumerable: true, configurable: true });
  }

  /** A variable whose value is made when it is first read. */
  defineLazily(name: string, make: () => unknown): void {
    const get = (): unknown => {
      this.define(name, make());
      return this.variables[name];
    };
    const set = (value: unknown): void => this.define(name, value);
    Object.defineProperty(this.variables, name, { get, set, enumerable: true, configurable: true });
  }

  /**
   * Gives the value of the entry's last expression. A promise is awaited, as an action's result is what one wants.
   * `start` calls the function that it is given, which runs the statements up to their first `await`.
   */
  async run(entry: Entry, start = (statements: () => unknown): unknown => statements()): Promise<unknown> {
    const { declared, imports, functions, statements, result, sourceMap } = entry;
    const filename = `REPL${++entryCount}`;
    const compile = (opening: string, code: string) => this.compile(opening, code, sourceMap, filename);
    const fresh = declared.filter((name) => !(name in this.variables));
    for (const name of fresh) this.define(name, undefined);
    try {
      for (const each of imports) await this.import(each);
      await compile('', functions)();
      if (result === undefined) return await start(compile('', statements));
      // Text that is added at the start of a line would move the columns that the source map knows.
      return await start(
        statements ? compile('', `${statements}return (${result})`) : compile('return (', `${result})`),
      );
    } catch (error) {
      for (const name of fresh) if (this.variables[name] === undefined) delete this.variables[name];
      throw error;
    }
  }

  private async import({ from, attributes, names }: Import): Promise<void> {
    const module = await this.importer(from, { with: attributes });
    for (const { local, exported } of names) {
      if (exported !== undefined && !(exported in module))
        throw new SyntaxError(`${from} does not export ${exported}.`);
      this.define(local, exported === undefined ? module : module[exported]);
    }
  }

  /** Inside `with`, a `var` assigns to the object's property of that name, and a function captures the object. */
  private compile(opening: string, code: string, sourceMap: string, filename: string): () => unknown {
    const source = `(async (__variables) => { with (__variables) { ${opening}\n${code}\n} })\n${sourceMap}`;
    const script = new Script(source, { filename, lineOffset: -1 });
    scripts.push(script);
    return script.runInThisContext().bind(undefined, this.variables);
  }
}
