import type { Hint } from '../events.js';
import { placeOf } from '../explain/wording.js';

export function hintText({ site, message, fix }: Hint): string {
  return `${site ? `${placeOf(site)}: ` : ''}${message}\n  ${fix}`;
}
