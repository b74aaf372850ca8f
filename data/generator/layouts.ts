import { writeRequest } from './access-log.js';
import type { LineWriter } from './line-writer.js';
import { type Random, scramble } from './random.js';

/** One kind of input file. */
export interface Layout {
  /** What `--keys` counts. */
  key: string;
  defaultKeys: number;
  separator: string;
  /** Writes the fields of one line about `key`, which is a number below `keys`. `progress` runs from 0 to 1. */
  write(line: LineWriter, key: number, random: Random, keys: number, progress: number): void;
}

const encodeWords = (words: string): Buffer[] => words.split(' ').map((word) => Buffer.from(word));

const PROVINCES = encodeWords(
  '北京 上海 天津 重庆 广东 广西 山东 山西 河南 河北 湖南 湖北 江苏 浙江 四川 黑龙江 内蒙古',
);
const DAYS = encodeWords('2019-11-20 2019-11-21 2019-11-22');
const SITES = encodeWords('shop news video mail maps books travel').map((name) => Buffer.from(`${name}.example.com`));
const ACTIONS = encodeWords('Buy Click Comment Login Regist View');
const SYLLABLES = encodeWords('a be ci do en fu go hi is jo ka lu me no or pa');
const [CLASS, REGION] = encodeWords('class region');

const CACHE_RESULTS = encodeWords('HIT HIT HIT MISS');
const [VIDEO, MP4, GET, CDN_HOST] = encodeWords('/video/ .mp4 GET cdn.example.com');
const VIDEOS = 10_000;

const SECTIONS = encodeWords('/news/ /shop/ /video/ /help/ /blog/');
const COUNTRIES = encodeWords('BR CA CN DE ES FR GB IN IT JP KR MX NG PL US');
const PLANS = encodeWords('free free pro team');
const PAGES = 1000;

const DAY_MILLIS = 86_400_000;
const TRAFFIC_START = Date.UTC(2016, 1, 1);
const VISITS_START = Date.UTC(2019, 10, 20);

function writeTime(line: LineWriter, millis: number): LineWriter {
  const millions = Math.floor(millis / 1e6);
  return line.decimal(millions).decimal(millis - millions * 1e6, 6);
}

/** A device's name depends on its key alone, so that files of any size and seed can be joined. */
function writeDevice(line: LineWriter, key: number): LineWriter {
  for (let word = 0, bits = key; word < 4; word++) {
    bits = scramble(bits + 0x6b696e64);
    line.hex(bits);
  }
  return line;
}

function writeAddress(line: LineWriter, key: number): LineWriter {
  const bits = scramble(key + 1);
  for (let shift = 24; shift > 0; shift -= 8) line.decimal((bits >>> shift) & 255).char('.');
  return line.decimal(bits & 255);
}

/** Spells a number in syllables, so that the common words are the short ones. */
function writeWord(line: LineWriter, key: number): void {
  let rest = key;
  do {
    line.text(SYLLABLES[rest & 15]);
    rest >>>= 4;
  } while (rest > 0);
}

const writeUser = (line: LineWriter, key: number): LineWriter => line.char('u').hex(scramble(key + 1));

export const layouts = {
  traffic: {
    key: 'devices',
    defaultKeys: 10_000,
    separator: '\t',
    write(line, key, random) {
      writeTime(line, TRAFFIC_START + random.below(DAY_MILLIS)).endField();
      writeDevice(line, key).endField();
      line.decimal(random.below(100_000)).endField().decimal(random.below(100_000));
    },
  },
  'phone-traffic': {
    key: 'phones',
    defaultKeys: 10_000,
    separator: '\t',
    write(line, key, random) {
      writeTime(line, TRAFFIC_START + random.below(DAY_MILLIS)).endField();
      line.char('1').decimal(key, 10).endField();
      line.decimal(random.below(100_000)).endField().decimal(random.below(100_000));
    },
  },
  visits: {
    key: 'client addresses',
    defaultKeys: 100_000,
    separator: '\t',
    write(line, key, random) {
      const day = random.below(DAYS.length);
      writeAddress(line, key).endField();
      line.text(PROVINCES[key % PROVINCES.length]).endField();
      line.text(DAYS[day]).endField();
      writeTime(line, VISITS_START + day * DAY_MILLIS + random.below(DAY_MILLIS)).endField();
      line.decimal(1e9 + (scramble(key) >>> 2)).decimal(scramble(~key) >>> 3, 9);
      line.endField().text(random.pick(SITES)).endField().text(random.pick(ACTIONS));
    },
  },
  scores: {
    key: 'groups',
    defaultKeys: 1000,
    separator: '\t',
    write(line, key, random) {
      line.text(CLASS).decimal(key + 1);
      line.endField().decimal(random.below(1_000_000));
    },
  },
  pairs: {
    key: 'first numbers',
    defaultKeys: 1000,
    separator: ' ',
    write(line, key, random) {
      line.decimal(key).endField().decimal(random.below(1_000_000));
    },
  },
  words: {
    key: 'words',
    defaultKeys: 50_000,
    separator: ' ',
    write(line, key, random, keys) {
      writeWord(line, key);
      for (let more = 3 + random.below(9); more > 0; more--) writeWord(line.endField(), random.skewedBelow(keys));
    },
  },
  devices: {
    key: 'devices',
    defaultKeys: Number.POSITIVE_INFINITY,
    separator: '\t',
    write(line, key, random) {
      writeDevice(line, key).endField().text(REGION).decimal(random.below(50), 2);
    },
  },
  cdn: {
    key: 'client addresses',
    defaultKeys: 100_000,
    separator: ',',
    write(line, key, random) {
      line.text(VIDEO).decimal(random.skewedBelow(VIDEOS)).text(MP4).endField();
      writeAddress(line, key).endField().text(random.pick(CACHE_RESULTS)).endField();
      // The later of two times, so that evenings are busier than mornings.
      const second = Math.max(random.below(86_400), random.below(86_400));
      line
        .decimal(random.below(500))
        .endField()
        .decimal(VISITS_START / 1000 + second)
        .endField();
      line.text(GET).endField().text(CDN_HOST).endField().decimal(200).endField().decimal(random.below(5_000_000));
    },
  },
  clicks: {
    key: 'users',
    defaultKeys: 200_000,
    separator: '\t',
    write(line, key, random) {
      const page = random.skewedBelow(PAGES);
      writeTime(line, VISITS_START + random.below(DAY_MILLIS)).endField();
      writeUser(line, key).endField();
      line.text(SECTIONS[page % SECTIONS.length]).decimal(page);
      line.endField().decimal(random.below(60_000));
    },
  },
  users: {
    key: 'users',
    defaultKeys: Number.POSITIVE_INFINITY,
    separator: '\t',
    write(line, key, random) {
      writeWord(writeUser(line, key).endField(), key);
      line.endField().text(random.pick(COUNTRIES));
      line.endField().decimal(18 + random.below(60));
      line.endField().text(random.pick(PLANS));
    },
  },
  links: {
    key: 'pages that link',
    defaultKeys: 100_000,
    separator: '\t',
    write(line, key, random, keys) {
      // Half of the links go to the popular pages, and half anywhere, so that nearly every page has a rank.
      const target = random.below(2) === 0 ? random.skewedBelow(keys) : random.below(keys);
      line.char('p').decimal(key).endField().char('p').decimal(target);
    },
  },
  weblog: { key: 'client addresses', defaultKeys: 300_000, separator: ' ', write: writeRequest },
} satisfies Record<string, Layout>;

export type Kind = keyof typeof layouts;
