import type { Run } from '../../../jobs/cli/output/report.js';
import type { Cell, Result, Section, TableSection, Unit } from '../../../jobs/cli/output/result.js';

export const RUN: Run = {
  job: 'trial',
  inputs: ['a.log'],
  options: [],
  skipped: { count: 0, first: [] },
  madeAt: new Date('2024-03-05T06:07:08Z'),
};

export const KINDS = ['ranking', 'series', 'shares', 'table'] as const;

export function resultWith(...sections: Section[]): Result {
  return { columns: [], rows: [], json: () => null, text: () => [], title: 'A trial', sections: () => sections };
}

/** The first cell of a row is its name, and the others are drawn. */
export function section(kind: TableSection['kind'], rows: Cell[][], unit: Unit = 'number'): TableSection {
  const values = (rows[0] ?? []).slice(1).map((_, i) => ({ label: `Value ${i + 1}`, unit, charted: true }));
  return { kind, title: `A ${kind}`, columns: [{ label: 'Name', unit: 'text' }, ...values], rows };
}

/** Text that would run, load or link something if it were taken for markup. `origin` is the test's own server. */
export function hostileTexts(origin: string): string[] {
  return [
    `<script>document.title='ran';fetch('${origin}/script')</script>`,
    `x"><img/src=${origin}/image/onerror=alert(1)>`,
    `</title></text></svg><iframe/src=${origin}/frame>`,
    `</style><link/rel=stylesheet/href=${origin}/style>`,
    `'onmouseover='alert(1)`,
    `<meta/http-equiv=refresh/content=0;${origin}/away>`,
    `${origin}/link`,
    'javascript:alert(1)',
    '&lt;b&gt;<!--',
  ];
}

const NAMES = [
  'x'.repeat(5000),
  'موقع الأخبار 24',
  'אתר',
  '北京市朝阳区',
  'gpj.\u202eexe\u001b[2J',
  '',
  `Z${'\u0351'.repeat(80)}`,
];

/** Results at the edges of what a layout must bear. */
export const AWKWARD: Record<string, Section[]> = {
  empty: [
    { kind: 'figures', figures: [{ label: 'Mean', value: Number.NaN, unit: 'number' }] },
    ...KINDS.map((kind) => section(kind, [])),
  ],
  single: KINDS.flatMap((kind) => [section(kind, [['only', 1]], 'count'), section(kind, [['nothing', 0]], 'bytes')]),
  signed: KINDS.map((kind) =>
    section(kind, [
      ['gain', 30, 0.00012],
      ['loss', -12.5, -0.0003],
      ['gap', null, 0],
    ]),
  ),
  names: KINDS.map((kind) =>
    section(
      kind,
      NAMES.map((name, i) => [name, 9 - i]),
      'count',
    ),
  ),
  huge: [
    {
      kind: 'figures',
      figures: (['count', 'bytes', 'number'] as const).map((unit) => ({ label: unit, value: 2 ** 53 - 1, unit })),
    },
    ...KINDS.map((kind) =>
      section(
        kind,
        [
          ['most', 2 ** 53 - 1, 2 ** 52],
          ['least', 1, 1023],
        ],
        'bytes',
      ),
    ),
  ],
};

export function longSections(): Section[] {
  const rows = Array.from({ length: 100_000 }, (_, i) => [`row ${i}`, 100_000 - i, (i * i) % 977]);
  return KINDS.map((kind) => section(kind, rows, 'count'));
}
