import { basename } from 'node:path';
import { PRODUCTS, type Product, type SpectrumTable } from '../../../schemas/signal-data.js';
import { invalidArgument } from '../../errors.js';
import { readTitledRows, unsound } from './columns.js';

const PRODUCTS_IN_NAMES: readonly [Product, RegExp][] = [
  ['photons', /gamma|photon|[-_]ga\b/i],
  ['positrons', /positron/i],
  ['antiprotons', /antiproton|[-_]antip\b/i],
  ['antideuterons', /antideuteron|[-_]antid\b/i],
  ['nuE', /neutrinos?[-_]e\b|[-_]nuel?\b/i],
  ['nuMu', /neutrinos?[-_]mu\b|[-_]numu\b/i],
  ['nuTau', /neutrinos?[-_]tau\b|[-_]nutau?\b/i],
];

const CHANNELS =
  'e eL eR mu muL muR tau tauL tauR q u d s c b t W WL WT Z ZL ZT g gamma h nuE nuMu nuTau V->e V->mu V->tau';
/** Our name of a channel, by its title in small letters. */
const NAMES = new Map([
  ...CHANNELS.split(' ').map((name): [string, string] => [name.toLowerCase(), name]),
  ...'e mu tau u d s c b t W Z g h'.split(' ').map((name): [string, string] => [name.toLowerCase().repeat(2), name]),
  ['gaga', 'gamma'],
  ['a', 'gamma'],
]);

export function productOf(path: string): Product | undefined {
  return PRODUCTS_IN_NAMES.find(([, pattern]) => pattern.test(basename(path)))?.[0];
}

/** The titles after those of the mass and of x. PPPC writes `\[Mu]L`, and the others `dN/dx [mumu]`. */
function titlesOf(line: string): string[] {
  const plain = line.replace(/\\\[(\w+)\]/g, '$1').replace(/log\s*\[10\s*,\s*x\]/i, 'x');
  const bracketed = Array.from(plain.matchAll(/dN\S*?\s*\[([^\]]+)\]/gi), ([, title]) => title);
  return bracketed.length > 0
    ? bracketed
    : plain
        .replace(/^[\s#"]+|[\s,;"]+$/g, '')
        .split(/[\s,;"]+/)
        .slice(2);
}

/**
 * Reads spectra at production: those of PPPC 4 DM ID (Cirelli et al., arXiv:1012.4515) or of Pythia 8 (Jueid et al.,
 * arXiv:2202.11546). A row has the mass, x or log₁₀ x, and dN/dlog₁₀x for each channel, whatever its title says.
 */
export function readSpectra(path: string, product = productOf(path)): SpectrumTable {
  if (product === undefined || !PRODUCTS.includes(product))
    throw invalidArgument(`${path}: say which product the table holds, out of ${PRODUCTS.join(', ')}.`);
  const { head, rows } = readTitledRows(path, 'a mass, x or log10 x, and dN/dlog10 x for each channel');
  const width = rows[0].length - 2;
  const titles = head
    .map(titlesOf)
    .findLast((each) => each.length === width && each.some((title) => NAMES.has(title.toLowerCase())));
  if (titles === undefined)
    throw unsound(path, `a line above the numbers must name the ${width} channels, as in PPPC's tables`);
  const count = rows.findIndex(([mass]) => mass !== rows[0][0]);
  if (count < 2 || rows.length % count !== 0)
    throw unsound(path, 'the table needs two masses or more, each with the same two or more values of x. Is it cut?');
  const stray = rows.find(
    ([mass, x, ...values], k) =>
      Math.abs(x - rows[k % count][1]) > 1e-4 * Math.abs(x) ||
      (k % count > 0 ? mass !== rows[k - 1][0] || x <= rows[k - 1][1] : !(mass > (rows[k - 1]?.[0] ?? 0))) ||
      x > 1 ||
      values.some((value) => value < -1e-3),
  );
  if (stray !== undefined)
    throw unsound(
      path,
      `the row of the mass ${stray[0]} at ${stray[1]} is negative or out of order: masses must rise, each with the same rising x up to 1`,
    );
  const isLogarithm = rows[0][1] < 0;
  if (rows[0][1] === 0 || (isLogarithm && rows[count - 1][1] > 0)) throw unsound(path, 'x must lie above 0, up to 1');
  const channels: Record<string, Float64Array> = {};
  for (const [k, title] of titles.entries()) {
    const name = NAMES.get(title.toLowerCase());
    if (name !== undefined) channels[name] = Float64Array.from(rows, (row) => Math.max(0, row[2 + k]));
  }
  return {
    name: basename(path),
    product,
    masses: Float64Array.from({ length: rows.length / count }, (_, k) => rows[k * count][0]),
    logX: Float64Array.from({ length: count }, (_, k) => (isLogarithm ? rows[k][1] : Math.log10(rows[k][1]))),
    channels,
  };
}
