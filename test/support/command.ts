import { expect } from 'vitest';
import { run } from '../../cli/program.js';

/** Runs a command line in this process. */
export async function gridfold(...args: string[]) {
  const result = { code: 0, out: '', error: '' };
  const stream = (name: 'out' | 'error') => ({
    write: (text: string) => {
      result[name] += text;
    },
  });
  result.code = await run(args, { out: stream('out'), error: stream('error') });
  return result;
}

/** Exit code 2, no result, and one line that holds all the texts. */
export function expectBadInput({ code, out, error }: Awaited<ReturnType<typeof gridfold>>, ...texts: string[]) {
  expect({ code, out, error }).toEqual({ code: 2, out: '', error: expect.stringMatching(/^error: .*\n$/) });
  for (const text of texts) expect(error).toContain(text);
}
