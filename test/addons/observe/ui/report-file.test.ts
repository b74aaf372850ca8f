import { mkdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { SparkContext } from '../../../../engine/index.js';
import { scratch } from '../../../fixtures/contexts.js';

test("the web UI's page does not replace an input, under any name", async () => {
  const folder = scratch();
  mkdirSync(`${folder}/pages`);
  writeFileSync(`${folder}/pages/a.html`, 'pages/a.html');
  symlinkSync('pages/a.html', `${folder}/out.html`);
  const sc = new SparkContext({
    master: 'inline',
    'spark.log.level': 'OFF',
    'kindling.ui.report': `${folder}/out.html`,
  });
  const warnings: string[] = [];
  sc.addListener((event) => void (event.type === 'warning' && warnings.push(event.message)));
  await sc.wholeTextFiles(`${folder}/pages/*`).count();
  await sc.stop();
  expect(readFileSync(`${folder}/pages/a.html`, 'utf8')).toBe('pages/a.html');
  expect(warnings).toEqual([expect.stringContaining('is one of the inputs')]);
});
