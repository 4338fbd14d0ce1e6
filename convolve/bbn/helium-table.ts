import { HELIUM_FORMATS } from '../../schemas/bbn-names.js';
import { ETA_PER_OMEGA_B } from '../../src/bbn/constants.js';
import { invalidArgument } from '../../src/errors.js';
import { VERSION } from '../../src/version.js';
import { quote, refuseUnknownKeys } from '../../src/wording.js';
import type { BbnTable, TablePoint } from './table.js';

export type HeliumFormat = (typeof HELIUM_FORMATS)[number];

export interface HeliumTableOptions {
  /** The values of the table's other parameters, such as the lifetime. */
  readonly at?: TablePoint;
  /** The numbers of equally spaced rows in omegaB and in deltaNeff. Default [71, 21]. */
  readonly rows?: readonly [number, number];
}

/** The N_eff from which each program counts its ΔN. */
const STANDARD_NEFF: Readonly<Record<HeliumFormat, number>> = { camb: 3.044, class: 3.046 };
const CAMB_TITLES = ['ombh2', 'eta10', 'DeltaN', 'Yp', 'Yp^BBN', 'sig(Yp^BBN)', 'D/H', 'sig(D/H)'];

function spaced({ from, to }: { from: number; to: number }, count: number): number[] {
  return Array.from({ length: count }, (_, k) => Math.min(to, from + ((to - from) * k) / (count - 1)));
}

const line = (cells: readonly string[]): string => cells.map((cell) => cell.padStart(16)).join('');

/** The text of the file from which CAMB (`BBN_table_interpolator`) or CLASS (`sBBN file`) takes the helium fraction. */
export function heliumTable(table: BbnTable, format: HeliumFormat, options: HeliumTableOptions = {}): string {
  refuseUnknownKeys(options, new Set(['at', 'rows']), 'heliumTable');
  const { at = {}, rows = [71, 21] } = options;
  if (!HELIUM_FORMATS.includes(format)) throw invalidArgument(`The format is camb or class, not ${quote(format)}.`);
  if (!(rows.length === 2 && rows.every((count) => Number.isInteger(count) && count >= 4 && count <= 1000))) {
    throw invalidArgument(`A helium table has from 4 to 1000 rows in omegaB and in deltaNeff, not ${quote(rows)}.`);
  }
  const baryons = table.parameters.find(({ name }) => name === 'omegaB' || name === 'eta');
  const extra = table.parameters.find(({ name }) => name === 'deltaNeff');
  if (baryons === undefined || extra === undefined || table.record.etaAt !== 'end') {
    const lack =
      baryons && extra
        ? 'fixes its baryons at the start'
        : `is over ${table.parameters.map(({ name }) => name).join(', ')}`;
    throw invalidArgument(
      `${table.source} ${lack}. A helium table needs the parameters omegaB and deltaNeff, with etaAt: end.`,
    );
  }
  const clash = ['omegaB', 'eta', 'deltaNeff'].find((name) => at[name] !== undefined);
  if (clash !== undefined)
    throw invalidArgument(`${clash} runs through the rows of a helium table, so it cannot be fixed.`);
  const others = table.parameters.filter((range) => range !== baryons && range !== extra);
  const fixed = Object.fromEntries(others.map(({ name, central }) => [name, at[name] ?? central]));
  const neff = (fixed.neutrinos ?? table.record.neutrinos) * (table.record.decoupling === 'incomplete' ? 3.044 / 3 : 1);
  const body = spaced(extra, rows[1]).flatMap((deltaNeff) =>
    spaced(baryons, rows[0]).map((value) => {
      const { abundances, heliumMassFraction, errors } = table.predict({ ...at, [baryons.name]: value, deltaNeff });
      const omegaB = baryons.name === 'eta' ? value / ETA_PER_OMEGA_B : value;
      const deltaN = Number((neff + deltaNeff - STANDARD_NEFF[format]).toFixed(10));
      const numbers =
        format === 'class'
          ? [omegaB, deltaN, heliumMassFraction]
          : [
              omegaB,
              1e10 * ETA_PER_OMEGA_B * omegaB,
              deltaN,
              heliumMassFraction,
              abundances.Yp,
              errors.sigma.Yp,
              abundances['D/H'],
              errors.sigma['D/H'],
            ];
      return line(numbers.map((number) => number.toExponential(8)));
    }),
  );
  const settings = Object.entries({ lifetime: table.record.lifetime, ...fixed }).map(
    ([name, value]) => `${quote(name)} = ${value}`,
  );
  const comments = [
    `Primordial abundances from gridfold ${VERSION}, network ${quote(table.record.network)}, ${settings.join(', ')}.`,
    `DeltaN is N_eff - ${STANDARD_NEFF[format]}. ${format === 'class' ? 'YHe is the share of helium in the mass.' : 'Yp is the share of helium in the mass, Yp^BBN that in the nucleons.'}`,
    format === 'class'
      ? 'The numbers of values of omega_b and of DeltaN; then omega_b, DeltaN, YHe.'
      : line(CAMB_TITLES).slice(2),
  ];
  return `${[...comments.map((comment) => `# ${comment}`), ...(format === 'class' ? [rows.join(' ')] : []), ...body].join('\n')}\n`;
}
