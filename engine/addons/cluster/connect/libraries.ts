import { createRequire } from 'node:module';
import { KindlingError } from '../../../values/errors.js';

interface Libraries {
  '@grpc/grpc-js': typeof import('@grpc/grpc-js');
  protobufjs: typeof import('protobufjs');
  'apache-arrow': typeof import('apache-arrow');
}

const NAMES: (keyof Libraries)[] = ['@grpc/grpc-js', 'protobufjs', 'apache-arrow'];
const load = createRequire(import.meta.url);

/** These are optional dependencies, and slow to load, so each is loaded when it is first used. */
export function library<Name extends keyof Libraries>(name: Name): Libraries[Name] {
  return load(name);
}

/** Throws now, rather than in the middle of a job, if one is not installed. */
export function checkLibraries(resolve: (name: string) => unknown = load.resolve): void {
  const missing = NAMES.filter((name) => {
    try {
      return !resolve(name);
    } catch {
      return true;
    }
  });
  if (missing.length === 0) return;
  throw new KindlingError(`An sc:// master needs packages that are missing. Run: npm install ${missing.join(' ')}`);
}
