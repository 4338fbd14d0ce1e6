import { basename } from 'node:path';
import type { BodyModel, ShellModel } from '../../../schemas/signal-data.js';
import { invalidArgument } from '../../errors.js';
import { columnOf, readTitledRows, sortedRows, unsound } from './columns.js';

export const SHELL_MODEL_NAME = /^SDFF_(\d+)_(\d+)\b/i;

/**
 * Reads the fits of Klos et al., arXiv:1304.7684, in the layout of DDCalc: a row for each power of u, with S00, the two
 * bounds of S11 and those of S01. Their means are taken. The file is named `SDFF_Z_A.dat`, unless Z and A are given.
 */
export function readShellModel(path: string, nucleus?: Pick<ShellModel, 'Z' | 'A'>): ShellModel {
  const rows = readTitledRows(path, 'S00, two bounds of S11, and two of S01', [5]).rows;
  const [, Z, A] = (SHELL_MODEL_NAME.exec(basename(path)) ?? []).map(Number);
  if (nucleus === undefined && A === undefined)
    throw invalidArgument(`${path}: name a shell model by its nucleus, as in SDFF_54_131.dat.`);
  const mean = (column: number): number[] => rows.map((row) => (row[column] + row[column + 1]) / 2);
  return { Z: nucleus?.Z ?? Z, A: nucleus?.A ?? A, s00: rows.map(([s00]) => s00), s11: mean(1), s01: mean(3) };
}

/** By the number of columns: where the radius stands, where the mass fractions start after it, and whose they are. */
const LAYOUTS = {
  12: { name: 'Sun', first: 1, fractions: 5, elements: ['H', 'He4', 'He3', 'C12', 'N14', 'O16'] },
  14: {
    name: 'Earth',
    first: 0,
    fractions: 3,
    elements: ['O', 'Na', 'Mg', 'Al', 'Si', 'P', 'S', 'Ca', 'Cr', 'Fe', 'Ni'],
  },
} as const;

/**
 * Reads a model of the Sun, with the 12 columns M, R, T, ρ, P, L, H, He4, He3, C12, N14 and O16; or one of the Earth,
 * with the 14 columns R, T, ρ, O, Na, Mg, Al, Si, P, S, Ca, Cr, Fe and Ni. R is a share of the radius.
 */
export function readBody(path: string): BodyModel {
  const given = readTitledRows(path, 'a model of the Sun, or of the Earth', [12, 14]).rows;
  const { name, first, fractions, elements } = LAYOUTS[given[0].length as 12 | 14];
  const rows = sortedRows(
    path,
    given.map((row) => row.slice(first)),
    'radius',
  );
  const isSound = (row: number[]): boolean =>
    row.every((value, k) => value >= 0 && (value <= 1.01 || (k > 0 && k < fractions))) && row[1] > 0 && row[2] > 0;
  const bad = rows.find((row) => !isSound(row));
  if (bad !== undefined)
    throw unsound(
      path,
      `the row at the radius ${bad[0]} needs a radius and mass fractions from 0 to 1, and a positive temperature and density`,
    );
  const [inner, outer] = [rows[0][0], rows[rows.length - 1][0]];
  if (inner > 0.05 || outer < 0.9)
    throw unsound(path, `the radii run from ${inner} to ${outer}, and must cover the ${name}`);
  return {
    name,
    radii: columnOf(rows, 0),
    temperatures: columnOf(rows, 1),
    densities: columnOf(rows, 2),
    elements: Object.fromEntries(elements.map((element, k) => [element, columnOf(rows, fractions + k)])),
  };
}
