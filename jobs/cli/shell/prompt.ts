import { type Completer, createInterface, type Interface } from 'node:readline';
import type { Writable } from 'node:stream';
import { HISTORY_SIZE, loadHistory, remember } from './history.js';

/** The lines of a paste arrive closer together than this, and typed ones further apart. */
const PASTE_GAP_MS = 25;
/** A line that cannot start a statement, and so goes on with the one before. */
const CONTINUATION = /^\s*(\.(?!(exit|help)\s*$)[\p{ID_Start}$_]|[?:,=]|&&|\|\||(else|catch|finally)\b)/u;
const ERASE_LINE = '\r\x1b[K';
const COMMENT = /^\s*\/\/.*$/;

/** Reads lines from a terminal or a pipe. Those that come while an entry runs wait their turn. */
export class Prompt {
  readonly isInteractive = process.stdin.isTTY === true;
  private readonly reader: Interface;
  private waiting: string[] = [];
  private closed = false;
  private arrived = (): void => {};

  constructor(
    private readonly output: Writable,
    completer: Completer,
    onInterrupt: () => void,
  ) {
    const editing = this.isInteractive && { output, completer, history: loadHistory(), historySize: HISTORY_SIZE };
    this.reader = createInterface({ input: process.stdin, terminal: this.isInteractive, crlfDelay: 100, ...editing });
    this.reader.on('line', (line) => {
      if (this.isInteractive) remember(line);
      this.waiting.push(line);
      this.reader.setPrompt('');
      this.arrived();
    });
    this.reader.on('close', () => {
      this.closed = true;
      this.arrived();
    });
    // A shell whose terminal has been taken from it must not stay behind.
    this.reader.on('error', () => this.close());
    this.reader.on('SIGINT', () => {
      this.reader.write('', { ctrl: true, name: 'e' });
      output.write('^C');
      onInterrupt();
    });
    // Readline pauses when the shell comes back from Ctrl-Z.
    this.reader.on('SIGCONT', () => this.reader.prompt(true));
  }

  /** The next line, with those that plainly continue it, such as a pasted chain of methods. Undefined at the end. */
  async read(prompt: string): Promise<string | undefined> {
    if (this.waiting.length === 0) this.show(prompt);
    while (this.waiting.length === 0 && !this.closed) await this.nextLine();
    const lines = this.waiting.splice(0, 1);
    for (let ahead = 0; ; ahead++) {
      if (ahead === this.waiting.length && !this.closed) await this.nextLine(PASTE_GAP_MS);
      const next = this.waiting.at(ahead) ?? '';
      if (COMMENT.test(next)) continue;
      if (!CONTINUATION.test(next)) return lines.length > 0 ? lines.join('\n') : undefined;
      lines.push(...this.waiting.splice(0, ahead + 1));
      ahead = -1;
    }
  }

  show(prompt: string): void {
    if (this.closed || !this.isInteractive) return;
    this.reader.setPrompt(prompt);
    this.reader.prompt(true);
  }

  /** Prints above the line that is being typed. */
  interject(print: () => void): void {
    if (this.isInteractive) this.output.write(ERASE_LINE);
    print();
    this.show(this.reader.getPrompt());
  }

  /** Forgets all that has been typed and not yet run, and tells whether there was any. */
  discard(): boolean {
    const hadText = this.waiting.length > 0 || this.reader.line !== '';
    this.waiting = [];
    this.output.write('\n');
    // Readline offers no way to drop its line that leaves the text on the screen.
    Object.assign(this.reader, { line: '', cursor: 0, prevRows: 0 });
    return hadText;
  }

  /** In raw mode Ctrl-C is only a key, which a busy thread never reads. Otherwise it is a signal. */
  setRaw(raw: boolean): void {
    if (this.isInteractive && !this.closed) process.stdin.setRawMode(raw);
  }

  close(): void {
    this.reader.close();
  }

  private nextLine(ms?: number): Promise<void> {
    return new Promise((done) => {
      // Timers come before input in the event loop, so input gets one more turn.
      const timer = ms === undefined ? undefined : setTimeout(() => setImmediate(done), ms);
      this.arrived = () => {
        clearTimeout(timer);
        done();
      };
    });
  }
}
