import type { Suite } from '../harness/suite.js';
import { cluster } from './cluster.js';
import { large } from './large.js';
import { partitions } from './partitions.js';
import { scaling } from './scaling.js';
import { smallJobs } from './small-jobs.js';
import { speed } from './speed.js';
import { spellings } from './spellings.js';
import { sql } from './sql.js';
import { stages } from './stages.js';
import { ui } from './ui.js';
import { weblog } from './weblog.js';

export const suites: Suite[] = [
  speed,
  spellings,
  stages,
  partitions,
  scaling,
  smallJobs,
  large,
  sql,
  weblog,
  ui,
  cluster,
];
