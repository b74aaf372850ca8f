import { parsePhoneTransfer } from './input/transfers.js';
import type { Job, Ranking } from './job.js';
import { rankTraffic } from './traffic.js';

export const phoneTraffic: Job<Ranking> = (input, options) =>
  rankTraffic(input.records(parsePhoneTransfer), 'phone', options);
