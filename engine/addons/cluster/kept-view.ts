import type { Session } from './session.js';

/** Spark analyses a view together with all that it was made from. Past this many, the lineage is cut. */
const HEAVIEST = 24;

/**
 * What one query's tasks wrote, cached by Spark under a name. Spark remakes a lost part from the view's lineage. The
 * view is dropped when nothing holds it any more.
 */
export class KeptView {
  name: string;
  /** Settles when the query that fills it ends, with whether it can be read. */
  readonly filled: Promise<boolean>;
  private settle: (usable: boolean) => void = () => {};
  private holders = 1;
  private isComplete = false;
  /** How many queries its lineage has, counting a shared one each time. */
  private weight = 1;

  constructor(private readonly session: Session) {
    this.name = session.newView();
    this.filled = new Promise((resolve) => {
      this.settle = resolve;
    });
  }

  async define(sql: string, parents: KeptView[], inMemory: boolean): Promise<void> {
    for (const parent of parents) this.weight += parent.weight;
    const client = await this.session.client();
    await client.defineView(this.name, sql);
    const level = inMemory ? 'MEMORY_AND_DISK' : 'DISK_ONLY';
    await client.command(`CACHE LAZY TABLE ${this.name} OPTIONS ('storageLevel' '${level}')`);
  }

  /** Call when every task has succeeded. */
  async complete(signal: AbortSignal): Promise<void> {
    if (this.weight > HEAVIEST) await this.cutLineage(signal);
    this.isComplete = true;
    this.settle(true);
  }

  /** Keeps two copies in place of the lineage. */
  async cutLineage(signal?: AbortSignal): Promise<void> {
    const [old, name] = [this.name, this.session.newView()];
    await (await this.session.client()).checkpointView(name, `SELECT * FROM ${old}`, { signal });
    [this.name, this.weight] = [name, 1];
    this.session.drop(old);
  }

  /** Call when the query has ended. Gives whether it failed to fill the view. */
  abandon(): boolean {
    this.settle(false);
    return !this.isComplete;
  }

  /** Gives false if it has been dropped. */
  hold(): boolean {
    return this.holders > 0 && ++this.holders > 0;
  }

  release(): void {
    if (--this.holders === 0) this.session.drop(this.name);
  }
}
