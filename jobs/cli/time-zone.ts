import { InvalidArgumentError, Option } from 'commander';

function timeZone(name: string): string {
  try {
    return new Intl.DateTimeFormat('en', { timeZone: name }).resolvedOptions().timeZone;
  } catch {
    throw new InvalidArgumentError('Give a name such as UTC or Asia/Shanghai.');
  }
}

export const timeZoneOption = (): Option =>
  new Option('--time-zone <zone>', 'where the clock is read').argParser(timeZone).default('UTC');
