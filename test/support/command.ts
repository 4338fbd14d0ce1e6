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
