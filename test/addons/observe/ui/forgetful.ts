/** Runs a job with the UI off and one with it on, prints what each has loaded, and never calls stop. */

import { once } from 'node:events';
import { Session } from 'node:inspector';
import { connect } from 'node:net';
import { SparkContext } from '../../../../engine/index.js';

const PARTS = {
  server: /^node:_http_server$/,
  ui: /engine\/addons\/observe\/ui\/|\/kindling\/ui-[^/]*$/,
  page: /ui-page\.mjs$|dagre/,
};

function loaded(): string[] {
  const urls: string[] = [];
  const session = new Session();
  session.connect();
  session.on('Debugger.scriptParsed', ({ params }) => urls.push(params.url));
  session.post('Debugger.enable');
  session.disconnect();
  return Object.entries(PARTS).flatMap(([name, pattern]) => (urls.some((url) => pattern.test(url)) ? [name] : []));
}

await new SparkContext({ master: 'inline' }).range(0, 10).count();
const off = loaded();

const settings = { 'spark.ui.enabled': true, 'spark.ui.port': 0, 'kindling.ui.report': process.argv[2] };
const sc = new SparkContext({ master: 'inline', ...settings });
// It stands for a browser that keeps its connection open.
const browser = connect(Number(new URL(sc.uiWebUrl as string).port), '127.0.0.1');
browser.on('error', () => {}).write('GET /overview HTTP/1.1\r\nHost: localhost\r\n\r\n');
await once(browser, 'data');
browser.unref();
await sc
  .range(0, 10)
  .map(() => JSON.parse('{'))
  .count()
  .catch(() => {});
console.log(JSON.stringify({ off, on: loaded() }));
