import type { PartKind } from '../../../io/files.js';
import { describe } from '../../../values/describe.js';
import { KindlingError } from '../../../values/errors.js';
import type { Target } from '../job.js';
import { runAction } from './action.js';

export type Compression = 'gzip' | { compression?: 'gzip' };

export function textFormat(option: Compression | undefined): PartKind {
  const known =
    typeof option === 'object' && option !== null && Object.keys(option).every((key) => key === 'compression');
  const compression = known ? option.compression : option;
  if (compression === undefined || compression === 'gzip') return compression ?? 'text';
  throw new KindlingError(`saveAsTextFile can compress only with 'gzip', but got ${describe(option)}.`);
}

export async function save(target: Target, label: string, path: string, format: PartKind): Promise<void> {
  if (typeof path !== 'string' || path === '')
    throw new KindlingError(`${label} needs a path, but got ${describe(path)}.`);
  const { files, savedClasses } = target.engine;
  const destination = files.destination(path, format);
  await runAction(target, label, { kind: 'save', format, directory: destination.directory }, async (job) => {
    await job.writeTo(destination);
    if (format === 'objects') for (const token of job.plan.result.code.classes) savedClasses.add(token);
  });
}
