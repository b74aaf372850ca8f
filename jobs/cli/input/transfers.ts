import { column } from 'kindling-rdd/logs';
import { TIME_NAMES } from './names.js';

const spellings = (...words: string[]): string[] =>
  words.flatMap((word) => [
    word,
    `${word} traffic`,
    `${word} flow`,
    `${word} bytes`,
    `bytes ${word}`,
    `${word} payload`,
  ]);

const time = column.time({ names: TIME_NAMES });
const up = column.wholeNumber({
  names: [...spellings('up', 'upload', 'uplink', 'upstream', 'sent', 'tx'), '上行流量', '上行'],
});
const down = column.wholeNumber({
  names: [...spellings('down', 'download', 'downlink', 'downstream', 'received', 'rx'), '下行流量', '下行'],
});
const device = column.text({ names: ['device id', 'device name', 'id', '设备', '设备id', '设备号'] });
const phone = column.custom('a phone number', parsePhone, {
  names: ['phone number', 'mobile', 'msisdn', 'telephone', 'tel', 'number', '手机号', '手机号码'],
});

/** A spreadsheet may have taken the phone for a number. Its separators can be undone, but not its 1.30E+10. */
function parsePhone(text: string): string | undefined {
  if (/^[-+*() \d]+$/.test(text)) return text;
  const isNumber = text.length < 25 && /^\d{1,3}(?:[,.\s]\d{3})+$|^\d+\.0$/.test(text);
  return isNumber ? text.replace(/\.0$|\D/g, '') : undefined;
}

export const DEVICE_TRANSFERS = { columns: { time, device, up, down } };

const other = column.ignored();

export const PHONE_TRANSFERS = {
  columns: { time, phone, up, down },
  // As the operator logs them.
  alternatives: [
    {
      time,
      phone,
      mac: other,
      ip: other,
      host: other,
      kind: other,
      upPackets: other,
      downPackets: other,
      up,
      down,
      status: other,
    },
  ],
};
