import { shortPath } from '../../explain/wording.js';
import type { CallSite } from '../../job-plan.js';

/** A saved page is passed around, so it names files from the current directory where it can. */
export function portable(site: CallSite | undefined): CallSite | undefined {
  return site && { ...site, file: shortPath(site.file) };
}
