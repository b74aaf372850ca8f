import type { Statement } from '../trace/trace.js';

interface Node extends Statement {
  next: Node[];
}

/** Traces that share their beginning, and part where their assumptions differ. */
export class TraceTree {
  paths = 0;
  /** The length of its code. */
  size = 0;
  private readonly first: Node[] = [];

  /** False if the trace adds nothing, or does not fit. */
  add(statements: Statement[]): boolean {
    let options = this.first;
    for (const [index, { kind, code }] of statements.entries()) {
      const same = options.find((node) => node.kind === kind && node.code === code);
      if (same) {
        options = same.next;
        continue;
      }
      if (options.length > 0 && (kind !== 'assume' || options[0].kind !== 'assume')) return false;
      const rest = statements.slice(index);
      options.push(...rest.reduceRight<Node[]>((next, statement) => [{ ...statement, next }], []));
      this.size += rest.reduce((size, statement) => size + statement.code.length, 0);
      this.paths++;
      return true;
    }
    return false;
  }

  /** Nested ifs. Every path ends in a jump of its own, and `giveUp` is where the others go. */
  print(giveUp: string): string[] {
    return printOptions(this.first, giveUp);
  }
}

export function indented(lines: string[]): string[] {
  return lines.map((line) => `  ${line}`);
}

function printOptions(start: Node[], giveUp: string): string[] {
  const lines: string[] = [];
  let options = start;
  while (options.length === 1) {
    const [{ kind, code, next }] = options;
    if (kind === 'loop') return [...lines, `${code} {`, ...indented(printOptions(next, giveUp)), '}', 'continue;'];
    lines.push(...(kind === 'do' ? code.split('\n') : [`if (!(${code})) ${giveUp}`]));
    options = next;
  }
  for (const { code, next } of options) lines.push(`if (${code}) {`, ...indented(printOptions(next, giveUp)), '}');
  return options.length > 0 ? [...lines, giveUp] : lines;
}
