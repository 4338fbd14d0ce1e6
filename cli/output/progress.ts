import type { Terminal } from './terminal.js';

export interface Progress {
  readonly update?: (done: number, total: number) => void;
  stop(): void;
}

/** A bar on standard error, if that is a terminal. */
export async function progressBar(terminal: Terminal, noun: string): Promise<Progress> {
  const stream = terminal.streams.error;
  if (!stream.isTTY) return { stop: () => {} };
  const { SingleBar } = (await import('cli-progress')).default;
  const format = `{bar} {percentage}% of {total} ${noun}, {eta_formatted} left`;
  // Line wrapping is left alone, so that Ctrl-C leaves the terminal as it was.
  const bar = new SingleBar({
    stream: stream as NodeJS.WriteStream,
    format,
    clearOnComplete: true,
    linewrap: true,
    barsize: 30,
    etaBuffer: 100,
  });
  let started = false;
  return {
    update(done, total) {
      if (!started) bar.start(total, 0);
      started = true;
      bar.update(done);
      if (done === total) bar.stop();
    },
    stop: () => bar.stop(),
  };
}
