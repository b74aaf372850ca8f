/**
 * The web UI of one context. This is a script of its own, so that none of it is loaded unless it is wanted. It serves
 * from the driver's thread, since another thread would take six times as long to start.
 */

import { writeFileSync } from 'node:fs';
import { resolve } from 'node:path';
import type { Listener } from '../../../core/scheduler/events.js';
import { type Assets, documentOf, loadAssets } from './document.js';
import { History } from './history/history.js';
import { listen, PORTS_TRIED } from './listen.js';
import { responder } from './responder.js';

export interface UiOptions {
  /** The path of this script, from which the page is found. */
  script: string;
  appName: string;
  master: string;
  /** The first port to try. Without one there is no server. */
  port: number | undefined;
  /** Where to save the page. */
  report: string | undefined;
  warn(message: string): void;
}

export interface Ui {
  readonly url: string | undefined;
  readonly listener: Listener;
  /** Saves the page and ends the server. It is synchronous, so that it works while the process exits. */
  close(save?: boolean): void;
}

/** Trouble with the UI is a warning, because the job can do without it. */
export function startUi({ script, appName, master, port, report, warn }: UiOptions): Ui {
  const history = new History(appName, master);
  const file = report && resolve(report);
  let loaded: Assets | undefined;
  const assets = (): Assets => (loaded ??= loadAssets(script));
  const serving = port === undefined ? undefined : listen(port, responder(history, assets));
  if (port !== undefined && !serving) {
    warn(
      `The web UI is off, since none of the ${PORTS_TRIED} ports from ${port} is free. Set spark.ui.port to another.`,
    );
  }
  let closed = false;
  return {
    url: serving?.url,
    listener: history.listener,
    close(save = true) {
      if (closed) return;
      closed = true;
      serving?.close();
      try {
        if (file && save) writeFileSync(file, documentOf(assets(), history.saved()));
      } catch (error) {
        warn(`The web UI's page was not saved: ${(error as Error).message}. Check kindling.ui.report.`);
      }
    },
  };
}
