import type { Warning } from '../../src/warnings.js';

interface Writable {
  write(text: string): unknown;
  readonly isTTY?: boolean;
}

export interface Streams {
  readonly out: Writable;
  readonly error: Writable;
}

/** Text from a file on one line, without the control characters that a terminal would obey. */
export function printable(text: string): string {
  return text.replace(/\s*[\r\n]\s*/g, ' ').replace(/\p{Cc}/gu, ' ');
}

/** Results go to standard output; progress and warnings go to standard error. */
export class Terminal {
  /** A command sets this when a check or a comparison has failed, and then ends with exit code 1. */
  checkFailed = false;
  private readonly warned = new Set<string>();

  constructor(readonly streams: Streams) {}

  print(lines: readonly string[]): void {
    this.streams.out.write(`${lines.join('\n')}\n`);
  }

  printJson(value: unknown): void {
    this.print([JSON.stringify(value, undefined, 2)]);
  }

  note(text: string): void {
    this.streams.error.write(`${printable(text)}\n`);
  }

  readonly warn = ({ message }: Warning): void => {
    if (!this.warned.has(message)) this.note(`warning: ${message}`);
    this.warned.add(message);
  };
}
