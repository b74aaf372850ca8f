import { describe } from '../../../values/describe.js';
import { KindlingError } from '../../../values/errors.js';

export type ExplainFormat = 'text' | 'mermaid' | 'dot';

export function checkedFormat(format: unknown, what: string): ExplainFormat {
  if (format === 'text' || format === 'mermaid' || format === 'dot') return format;
  throw new KindlingError(`${what} must be text, mermaid or dot, but is ${describe(format)}.`);
}
