import { isClass, sourceOf } from '../reflect.js';
import type { Description } from './graph.js';
import { type Step, stepsTo } from './trail.js';

/** How esbuild, TypeScript and Babel spell `#private` for targets before ES2022. */
const LOWERED_PRIVATE =
  /\b(__private(Add|Get|Set|Method|In)|_+classPrivate(Field|Method)\w*)\d*\b|\b_\w+_\w+\.(set|add)\(this\b/;

/**
 * Describes a weak collection in which a compiler keeps `#private` members, or gives undefined for any other value.
 * No instance with such members travels, so the only entries to keep are those of classes, for static members.
 */
export function loweredPrivateStore(step: Step): Description | undefined {
  const { value, from, edge } = step;
  if (!(value instanceof WeakMap || value instanceof WeakSet)) return undefined;
  if (typeof edge !== 'object' || !('variable' in edge) || !edge.variable.startsWith('_')) return undefined;
  if (typeof from?.value !== 'function' || !LOWERED_PRIVATE.test(sourceOf(from.value))) return undefined;
  const classes = stepsTo(step).flatMap(({ value: owner }) =>
    typeof owner === 'function' && isClass(owner) && value.has(owner) ? [owner] : [],
  );
  if (value instanceof WeakSet) return { shell: { kind: 'native', path: ['WeakSet'] }, contents: [classes] };
  return {
    shell: { kind: 'native', path: ['WeakMap'] },
    contents: [classes.map((owner) => [owner, value.get(owner)])],
  };
}
