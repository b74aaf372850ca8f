import { readFileSync } from 'node:fs';
import { column, webLogParser } from 'kindling-rdd/logs';
import { survey } from '../../../engine/addons/logs/table/layout.js';
import { schemaOf } from '../../../engine/addons/logs/table/options.js';
import { quickParser } from '../../../engine/addons/logs/table/quick.js';
import { joinQuoted } from '../../../engine/addons/logs/table/quoted-lines.js';
import { tolerantParser } from '../../../engine/addons/logs/table/tolerant.js';
import { tryDamaged } from '../../fixtures/damaged-text.js';

const LINES = [
  ...readFileSync('data/samples/access.log', 'utf8').split('\n', 3),
  '{"time":1700000000,"ip":"::1","request":{"uri":"/a\\x41","host":"a.example"},"status":200,"log":"{}"}',
  '2024-03-04 01:02:03 ::1 /a "A b" 200',
];
const FORMATS = [
  'LogFormat "%h %l %u %t \\"%r\\" %>s %b \\"%{Referer}i\\"" mine',
  '%a - - [%{%d/%b/%Y:%T %z}t] "%m %U%q %H" %s',
  `log_format main '$remote_addr - $remote_user [$time_local] ' '"$request" $status';`,
  '#Fields: date time c-ip cs-uri cs(User-Agent) sc-status',
];
const TABLES = [
  'Report\n\nname,time,amount\nann,2024-01-31 13:05,"1,234.5"\n"b\n""c""",1706706309,2\nTotal,,3',
  'sep=;\n# name;time;amount\nann;31.01.2024 13:05;1,5\n#N/A;1706706309000;-2',
  'ann 31 Jan 2024 10:00 7\nbob\t1706706309\t1e3',
];

const parsers = [undefined, ...FORMATS].map((format) => webLogParser(format));
const schema = schemaOf({ columns: { name: column.text(), time: column.time(), amount: column.number() } });

function readTable(text: string): void {
  const lines = text.split('\n');
  const { layout } = survey('file', lines, schema);
  const [quick, tolerant] = [quickParser(layout), tolerantParser(layout, schema)];
  for (const [line] of joinQuoted(lines, layout.separator, () => 0)) quick(line) ?? tolerant(line);
}

await tryDamaged({
  formats: {
    valid: FORMATS,
    pieces: [...'$%{}"\'\\ <>!', '%{', '%t', '%h', '$a', '%%'],
    runs: 200,
    parse: (format) => LINES.map(webLogParser(format)),
  },
  lines: {
    valid: LINES,
    pieces: [...' \t"\\[]{}:,#0', '{"a":', '\\x', '[10/Oct/'],
    runs: 300,
    parse: (line) => parsers.map((parse) => parse(line)),
  },
  tables: { valid: TABLES, pieces: [...'\n\t ,;|"\\#=-.:/09(', '\u0301', '""', 'name'], runs: 60, parse: readTable },
});
