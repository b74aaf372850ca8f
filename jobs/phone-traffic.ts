import { PHONE_TRANSFERS } from './cli/input/transfers.js';
import type { Job, Ranking } from './cli/job.js';
import { rankTraffic } from './traffic.js';

export const phoneTraffic: Job<Ranking> = async (input, options) =>
  rankTraffic((await input.table(PHONE_TRANSFERS)).records, 'phone', options);
