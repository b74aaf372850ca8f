import { readdirSync, readFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { deserialize, serialize } from 'node:v8';
import type { Code, Package } from '../../core/executor/work.js';
import { redact } from '../../core/scheduler/master-url.js';
import { scriptFile } from '../../io/script-file.js';
import { type Found, findPackage, packagesUsedBy, readPackage } from './npm-packages.js';
import type { Folder, Order } from './order.js';
import type { Session } from './session.js';

/** What the code that runs tasks loads. */
export const RUNTIME_PACKAGES = ['acorn', 'chardet', 'eslint-scope', 'iconv-lite'];

/** Sends files to Spark, which hands them to its executors. Each goes once. Naming is at once, and sending is later. */
export class Uploads {
  private readonly memories = new WeakMap<SharedArrayBuffer, string>();
  private readonly packagesOfCode = new WeakMap<SharedArrayBuffer, Found[]>();
  private readonly packages = new Map<string, { folder: Folder; dependencies: Found[] }>();
  private readonly sentPaths = new Set<string>();
  /** Every folder that has been sent is laid out for every task, since a class in a record may come from any. */
  private readonly folderUploads: string[] = [];
  private readonly unsent = new Map<string, Uint8Array>();
  private sending: Promise<unknown> = Promise.resolve();
  private runtime: { script: string; worker: string } | undefined;

  constructor(private readonly session: Session) {}

  add(bytes: Uint8Array, extension = 'bin', name = this.session.newName()): string {
    this.unsent.set(`${name}.${extension}`, bytes);
    return `${name}.${extension}`;
  }

  memory(memory: SharedArrayBuffer): string {
    const name = this.memories.get(memory) ?? this.add(new Uint8Array(memory));
    this.memories.set(memory, name);
    return name;
  }

  /** Throws if the code needs what an executor cannot be given. */
  private packagesOf(code: Code): Found[] {
    return this.withDependencies([code, ...code.broadcasts].flatMap((packed) => this.usedBy(packed)));
  }

  /** The script, the task runtime, the closures and their packages. */
  code(code: Code): Pick<Order, 'code' | 'packages' | 'worker'> & { script: string } {
    this.runtime ??= this.addRuntime();
    this.addFolders([], this.packagesOf(code));
    const broadcasts = code.broadcasts.map(({ id, bytes }) => ({ id, upload: this.memory(bytes) }));
    // A connection string may hold a token.
    const argv = code.process.argv.map((word) => word.replace(/sc:\/\/.*/is, redact));
    return {
      ...this.runtime,
      packages: [...this.folderUploads],
      code: { id: code.id, classes: code.classes, argv, upload: this.memory(code.bytes), broadcasts },
    };
  }

  /** Resolves when all that has been named is on the server. What fails to go is tried again by the next call. */
  flush(): Promise<unknown> {
    const send = async (): Promise<unknown> => {
      const client = await this.session.client();
      const sent = [...this.unsent].map(([name, bytes]) =>
        client.addFile(name, bytes).then(() => this.unsent.delete(name)),
      );
      await Promise.allSettled(sent);
      return Promise.all(sent);
    };
    this.sending = this.sending.then(send, send);
    return this.sending;
  }

  private usedBy({ bytes }: Package): Found[] {
    const found = this.packagesOfCode.get(bytes) ?? packagesUsedBy(deserialize(Buffer.from(new Uint8Array(bytes))));
    this.packagesOfCode.set(bytes, found);
    return found;
  }

  private withDependencies(packages: Found[]): Found[] {
    const all = new Map(packages.map((found) => [found.path, found]));
    for (const found of all.values()) {
      const read = this.packages.get(found.real) ?? readPackage(found);
      this.packages.set(found.real, read);
      for (const dependency of read.dependencies) all.set(dependency.path, dependency);
    }
    return [...all.values()];
  }

  private addFolders(own: Folder[], packages: Found[]): void {
    const folders = [...own];
    for (const { path, real } of packages) {
      const { folder } = this.packages.get(real) as { folder: Folder };
      if (!this.sentPaths.has(real)) folders.push({ ...folder, files: folder.files.splice(0) });
      if (path !== real && !this.sentPaths.has(path)) folders.push({ path, files: [], link: real });
      this.sentPaths.add(path).add(real);
    }
    if (folders.length > 0) this.folderUploads.push(this.add(serialize(folders)));
  }

  /** The built package has the worker in several files, and a checkout in one. */
  private addRuntime(): { script: string; worker: string } {
    const worker = scriptFile('worker');
    const path = dirname(worker);
    const names = worker.endsWith('.mjs')
      ? [basename(worker)]
      : readdirSync(path).filter((name) => name.startsWith('worker'));
    const files = names.map((name): [string, Uint8Array] => [name, readFileSync(join(path, name))]);
    files.push(['package.json', Buffer.from('{ "type": "module" }')]);
    const packages = this.withDependencies(RUNTIME_PACKAGES.flatMap((name) => findPackage(name, path) ?? []));
    this.addFolders([{ path, files }], packages);
    return { worker, script: this.add(readFileSync(scriptFile('executor')), 'mjs') };
  }
}
