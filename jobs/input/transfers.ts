import { isName, isWholeNumber, splitFields } from './fields.js';
import type { Skip } from './input.js';
import { badField, badName, badWholeNumber, wrongFieldCount } from './reasons.js';

/** Bytes that one device or phone sent and received. */
export interface Transfer {
  name: string;
  time: number;
  up: number;
  down: number;
}

function toTransfer(name: string, time: string, up: string, down: string, line: string, skip: Skip) {
  if (!isWholeNumber(time)) return skip(line, badWholeNumber('time', time));
  if (!isWholeNumber(up)) return skip(line, badWholeNumber('up', up));
  if (!isWholeNumber(down)) return skip(line, badWholeNumber('down', down));
  return { name, time: Number(time), up: Number(up), down: Number(down) };
}

export function parseDeviceTransfer(line: string, skip: Skip): Transfer | undefined {
  const fields = splitFields(line);
  if (fields.length !== 4) return skip(line, wrongFieldCount('4 fields (time, device, up, down)', fields.length));
  const device = fields[1].trim();
  if (!isName(device)) return skip(line, badName('device', device));
  return toTransfer(device, fields[0].trim(), fields[2].trim(), fields[3].trim(), line, skip);
}

export function parsePhoneTransfer(line: string, skip: Skip): Transfer | undefined {
  const fields = splitFields(line);
  if (fields.length !== 4 && fields.length !== 11) {
    return skip(line, wrongFieldCount('4 fields (time, phone, up, down) or the raw 11', fields.length));
  }
  const phone = fields[1].trim();
  // A spreadsheet rounds many different phones to the same 1.30E+10.
  if (!/^[-+*() \d]+$/.test(phone)) return skip(line, badField('phone', phone, 'a phone number'));
  return fields.length === 4
    ? toTransfer(phone, fields[0].trim(), fields[2].trim(), fields[3].trim(), line, skip)
    : toTransfer(phone, fields[0].trim(), fields[8].trim(), fields[9].trim(), line, skip);
}
