import type { Emit } from '../../core/scheduler/events.js';
import { setLinesBefore } from '../../io/input-position.js';
import type { BatchSettings } from './batch.js';
import { ClusterExecutor } from './batches.js';
import { ClusterStore } from './block-manager.js';
import type { Address } from './connect/address.js';
import type { ConnectClient } from './connect/client.js';
import { ClusterFiles } from './files/cluster-files.js';
import { pathOf, patternOf } from './files/paths.js';
import { Session } from './session.js';
import { Uploads } from './uploads.js';

export interface ClusterSettings extends BatchSettings {
  address: Address;
  /** How many bytes of a text file make one of Spark's tasks. */
  blockSize: number;
}

/** The parts that take the place of threads, blocks and local files when the master is a Spark Connect server. */
export class Cluster {
  readonly session: Session;
  readonly files: ClusterFiles;
  readonly store: ClusterStore;
  readonly uploads: Uploads;
  readonly executor: ClusterExecutor;
  readonly pathOf: (path: string) => string = pathOf;
  readonly patternOf: (glob: string) => string = patternOf;
  private coreCount: number | undefined;

  constructor({ address, blockSize, ...settings }: ClusterSettings, emit: Emit, onIdle: () => void) {
    const session = new Session(address, blockSize, onIdle);
    const warn = (message: string): void => emit({ type: 'warning', message });
    this.session = session;
    this.files = new ClusterFiles(session);
    this.store = new ClusterStore(emit);
    this.uploads = new Uploads(session);
    this.executor = new ClusterExecutor(session, this.uploads, this.store, this.files, settings, warn);
    setLinesBefore((file, base) => this.files.linesBefore(file, base));
  }

  client(): Promise<ConnectClient> {
    return this.session.client();
  }

  /** Spark's own default parallelism, which a plan shows without running anything. */
  get cores(): number {
    this.coreCount ??= Number(
      /splits=(\d+)/.exec(String(this.session.ask({ sql: 'EXPLAIN SELECT * FROM range(2)' })[0].plan))?.[1] ?? 2,
    );
    return this.coreCount;
  }
}
