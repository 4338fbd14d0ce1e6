import { isAbsolute, relative } from 'node:path';
import type { CatalogueChange } from '../../convolve/catalogue/catalogue.js';
import type { CatalogueEntry, StoredResult } from '../../schemas/catalogue.js';
import { brief } from '../../src/wording.js';
import { type Column, plain } from './table.js';
import { printable } from './terminal.js';

const LONGEST = 40;

/** From the current folder, if the file lies under it. */
export function shownPath(path: string): string {
  const short = relative('.', path);
  return short.startsWith('..') || isAbsolute(short) ? path : short;
}

/** For people, hashes and long texts are cut. */
export function entryColumns(entries: readonly CatalogueEntry[], whole: boolean): Column[] {
  const cut = (text: string | null): string =>
    whole || (text ?? '').length <= LONGEST ? (text ?? '') : `${text?.slice(0, LONGEST - 3)}...`;
  const column = (title: string, cell: (entry: CatalogueEntry) => string | number): Column => ({
    title,
    cells: entries.map(cell),
    format: plain,
  });
  return [
    column('hash', ({ hash }) => (whole ? hash : hash.slice(0, 12))),
    column('kind', ({ kind }) => kind),
    column('process', ({ process }) => cut(process)),
    column('energy [GeV]', ({ energy }) => energy ?? ''),
    column('accuracy', ({ accuracy }) =>
      accuracy === null ? '' : accuracy < 3 ? `${'N'.repeat(accuracy)}LO` : `N${accuracy}LO`,
    ),
    column('observable', ({ observable }) => cut(observable)),
    column('bins', ({ bins }) => bins ?? ''),
    column('origin', ({ origin }) => origin),
    column('path', ({ path }) => shownPath(path)),
  ];
}

/** A row for each bin of each result. */
export function resultColumns(results: readonly StoredResult[]): Column[] {
  const rows = results.flatMap((result) => result.values.map((value, bin) => ({ ...result, bin, value })));
  return [
    { title: 'hash', cells: rows.map(({ hash }) => hash.slice(0, 12)) },
    { title: 'PDF', cells: rows.map(({ pdfs }) => [...new Set(pdfs)].join(' ')) },
    ...(['xiR', 'xiF', 'xiA', 'bin'] as const).map((title) => ({
      title,
      cells: rows.map((row) => row[title]),
      format: plain,
    })),
    { title: 'value', cells: rows.map(({ value }) => value) },
  ];
}

export function changeLine({ status, entry, moved }: CatalogueChange): string {
  const note =
    moved === undefined
      ? ''
      : moved === 0
        ? ': its results have not moved'
        : `: its results have moved by up to ${brief(moved, 2)}`;
  return printable(`${status.padEnd(10)}${entry.hash.slice(0, 12)}  ${shownPath(entry.path)}${note}`);
}
