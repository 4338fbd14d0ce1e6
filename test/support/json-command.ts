import { expect } from 'vitest';
import { gridfold } from './command.js';

/** The JSON of a command that succeeds without a warning. */
export async function json(...args: string[]) {
  const { code, out, error } = await gridfold(...args, '--json');
  expect([code, error]).toEqual([0, '']);
  return JSON.parse(out);
}
