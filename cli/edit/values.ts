import { InvalidArgumentError } from 'commander';
import type { ChannelEntry, Label } from '../../src/grid/grid.js';
import { numberArgument, numbersArgument } from '../arguments.js';

/** `left=right`, parted at the first sign. */
export function pairArgument(text: string, example: string): [string, string] {
  const at = text.indexOf('=');
  if (at < 1) throw new InvalidArgumentError(`Write it as in ${example}.`);
  return [text.slice(0, at).trim(), text.slice(at + 1)];
}

/** `(2,-1) + 0.5 (4,-3)`, as `gridfold info` writes a channel. */
export function entriesArgument(text: string): ChannelEntry[] {
  const term = /\s*([+-]?)\s*([\d.][\d./]*(?:e[+-]?\d+)?)?\s*\*?\s*\(\s*(-?\d+(?:\s*,\s*-?\d+)*)\s*\)\s*/giy;
  const terms = [...text.matchAll(term)];
  if (
    terms.length === 0 ||
    terms.map(([whole]) => whole).join('') !== text ||
    terms.some(([, sign], k) => k > 0 && sign === '')
  )
    throw new InvalidArgumentError('Write a channel as in "(2,-1) + 0.5 (4,-3)".');
  return terms.map(([, sign, size, pids]) => ({
    pids: pids.split(',').map(Number),
    factor: (sign === '-' ? -1 : 1) * numberArgument(size ?? '1'),
  }));
}

/** The limits of each bin: from edges `0,1,2`, or from bins `66:116,0:1;66:116,1:2` in which a lone number is a point. */
export function limitsArgument(text: string): [number, number][][] {
  if (!/[:;]/.test(text)) {
    const edges = numbersArgument(text);
    return edges.slice(1).map((high, k) => [[edges[k], high]]);
  }
  return text
    .replace(/;\s*$/, '')
    .split(';')
    .map((bin) =>
      bin.split(',').map((range) => {
        const ends = range.split(':').map(numberArgument);
        if (ends.length > 2) throw new InvalidArgumentError(`"${range}" is no range. Write low:high.`);
        return [ends[0], ends[ends.length - 1]];
      }),
    );
}

/** `pT [GeV]`. */
export function labelArgument(text: string): Label {
  const [, name, unit = ''] = /^\s*(.*?)\s*(?:\[([^[\]]*)\])?\s*$/s.exec(text) ?? [];
  return { name, unit };
}

export function choiceArgument<const Word extends string>(text: string, words: readonly Word[]): Word {
  const word = words.find((known) => known === text.trim().toLowerCase());
  if (word === undefined) throw new InvalidArgumentError(`Choose from ${words.join(', ')}.`);
  return word;
}
