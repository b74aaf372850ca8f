import type { IncomingMessage, RequestListener } from 'node:http';
import { type Assets, documentOf, policyOf } from './document.js';
import type { History } from './history/history.js';

interface Answer {
  status: number;
  body: string;
  headers?: Record<string, string>;
}

/**
 * A site can point a name of its own at 127.0.0.1, and its scripts could then read the records. The Host header gives
 * that away. The port may differ from ours, as it does behind `ssh -L`.
 */
const OWN_HOST = /^(127\.0\.0\.1|localhost|\[::1\])(:\d+)?$/i;

const HEADERS = {
  'Content-Type': 'text/plain; charset=utf-8',
  'Content-Security-Policy': "default-src 'none'; frame-ancestors 'none'",
  'Cross-Origin-Resource-Policy': 'same-origin',
  'X-Content-Type-Options': 'nosniff',
  'Cache-Control': 'no-store',
};

/** Answers the page's requests. None of them changes anything, and none can make the user's program throw. */
export function responder(history: History, assets: () => Assets): RequestListener {
  return (request, response) => {
    let answer: Answer;
    try {
      answer = refusal(request) ?? route(request.url ?? '', history, assets);
    } catch (error) {
      answer = { status: 500, body: `The web UI failed: ${(error as Error).message}\n` };
    }
    response.writeHead(answer.status, { ...HEADERS, ...answer.headers }).end(answer.body);
  };
}

function refusal({ headers, method }: IncomingMessage): Answer | undefined {
  if (!OWN_HOST.test(headers.host ?? '')) return { status: 403, body: 'Open this page at 127.0.0.1 or localhost.\n' };
  if (method !== 'GET') return { status: 405, body: 'This page is read-only.\n', headers: { Allow: 'GET' } };
  return undefined;
}

function route(url: string, history: History, assets: () => Assets): Answer {
  const [path, query] = url.split('?');
  if (path === '/') {
    const policy = `${policyOf(assets(), true)}; frame-ancestors 'none'`;
    const headers = { 'Content-Type': 'text/html; charset=utf-8', 'Content-Security-Policy': policy };
    return { status: 200, body: documentOf(assets()), headers };
  }
  if (path === '/overview') {
    const isUnchanged = new URLSearchParams(query).get('have') === history.version;
    return isUnchanged ? { status: 204, body: '' } : json(history.overview());
  }
  const [, id] = /^\/jobs\/(\d+)$/.exec(path) ?? [];
  const job = id === undefined ? undefined : history.job(Number(id));
  return job ? json(job) : { status: 404, body: 'There is no such page. The web UI is at /.\n' };
}

function json(value: unknown): Answer {
  return { status: 200, body: JSON.stringify(value), headers: { 'Content-Type': 'application/json' } };
}
