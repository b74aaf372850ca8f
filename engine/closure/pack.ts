import { inspecting } from './inspect/session.js';
import { Packer } from './packing/packer.js';
import { originalToken, provide } from './tokens.js';
import type { Packed, PackOptions, Root } from './types.js';

/**
 * Copies the roots, and all that their functions capture, into plain data. Throws `TaskNotSerializableError` with
 * the path to anything that cannot be copied.
 */
export function pack(roots: Root[], options: PackOptions): Packed {
  provide(options.provided);
  return inspecting(() => new Packer(options, originalToken).pack(roots));
}
