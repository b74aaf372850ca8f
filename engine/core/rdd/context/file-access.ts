import { commit, OutputKeptError, renamePatiently } from '../../../io/commit.js';
import { withOpen } from '../../../io/identity.js';
import { isAmongInputs, reachablePaths } from '../../../io/paths/listing.js';
import { localPath } from '../../../io/paths/names.js';
import { holds, isSameFile, realPath } from '../../../io/paths/same-file.js';

/** SQL and the command are bundled apart from the engine. They reach its io/ through `SparkContext.io`, which is this. */
export const fileAccess = {
  localPath,
  reachablePaths,
  realPath,
  isSameFile,
  isAmongInputs,
  holds,
  withOpen,
  commit,
  renamePatiently,
  OutputKeptError,
};
