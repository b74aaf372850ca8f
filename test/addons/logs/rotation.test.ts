import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { column, readTable, readWebLog } from '../../../engine/logs.js';
import { context, scratch } from '../../fixtures/contexts.js';
import { rotate } from '../../io/rotator.js';

const sc = context('inline');

test('readTable and readWebLog read the files whose heads they looked at', async () => {
  const request = (path: string): string => `1.2.3.4 - - [10/Oct/2020:13:55:36 +0000] "GET ${path} HTTP/1.1" 200 5\n`;
  const [csv, web] = [join(scratch(), 'a.log'), join(scratch(), 'a.log')];
  writeFileSync(csv, 'up,down\n1,2\n');
  writeFileSync(web, request('/old'));
  const table = await readTable(sc, `${csv}*`, { columns: { up: column.wholeNumber(), down: column.wholeNumber() } });
  const log = await readWebLog(sc, web);
  rotate(csv, 'rename', 'down,up\n3,4\n');
  rotate(web, 'rename', request('/new'));
  expect(await table.records.collect()).toEqual([{ up: 1, down: 2 }]);
  expect(await log.records.collect()).toMatchObject([{ path: '/old' }]);
});
