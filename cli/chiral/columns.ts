import type { ChiralPoint } from '../../convolve/chiral/scan.js';
import { CHIRAL_PARTS, CHIRAL_QUANTITIES, MESON_QUANTITIES, VOLUME_PARTS } from '../../schemas/chiral-names.js';
import { type Column, titled } from '../output/table.js';

type Rows = Readonly<Record<string, Readonly<Record<string, number>> | undefined>>;

const scientific = (value: number): string => value.toExponential(5);
const label = (quantity: string): string => (quantity[0] === 'm' ? `${quantity}^2` : quantity);
const unit = (quantity: string, isShift: boolean): string => (quantity[0] === 'm' ? 'GeV^2' : isShift ? 'GeV' : '');

function partColumns(quantities: readonly string[], names: readonly string[], rows: Rows, isShift: boolean): Column[] {
  return [
    { title: isShift ? 'shift of' : 'correction to', cells: quantities.map(label) },
    { title: 'unit', cells: quantities.map((quantity) => unit(quantity, isShift) || 'relative') },
    ...[...names, 'total'].map((title) => ({
      title,
      cells: quantities.map((quantity) => rows[quantity]?.[title] ?? ''),
      format: scientific,
    })),
  ];
}

export const infiniteColumns = ({ parts }: ChiralPoint): Column[] =>
  partColumns(CHIRAL_QUANTITIES, CHIRAL_PARTS, parts, false);
export const shiftColumns = ({ shifts }: ChiralPoint): Column[] =>
  partColumns(MESON_QUANTITIES, VOLUME_PARTS, shifts ?? {}, true);

/** A row for each part, or for each of its coefficients. */
export function longColumns({ parts, shifts, coefficients }: ChiralPoint): Column[] {
  const values: Rows = parts;
  const inBox: Rows = shifts ?? {};
  const rows = CHIRAL_QUANTITIES.flatMap((quantity) =>
    [...CHIRAL_PARTS, ...(inBox[quantity] ? VOLUME_PARTS : [])].flatMap((part) => {
      const isShift = part.endsWith('V');
      const entries = coefficients?.[quantity][part] ?? { '': (isShift ? inBox : values)[quantity]?.[part] ?? 0 };
      return Object.entries(entries).map(([product, value]) => [
        label(quantity),
        part,
        product,
        unit(quantity, isShift) || 'relative',
        value,
      ]);
    }),
  );
  return ['quantity', 'part', 'times', 'unit', 'value']
    .map((title, k) => ({ title, cells: rows.map((row) => row[k]), format: (value: number) => value.toExponential(9) }))
    .filter(({ title }) => title !== 'times' || coefficients !== undefined);
}

/** A row for each point: its masses, and the totals of the corrections, or in a box those of the shifts. */
export function scanColumns(points: readonly ChiralPoint[]): Column[] {
  const inBox = points[0].shifts !== undefined;
  const fixed = (value: number): string => value.toFixed(5);
  const totals = (inBox ? MESON_QUANTITIES : CHIRAL_QUANTITIES).map((quantity) => ({
    title: titled(`${inBox ? 'shift' : 'correction'} ${label(quantity)}`, unit(quantity, inBox)),
    cells: points.map(({ parts, shifts }) => ((shifts ?? parts) as Rows)[quantity]?.total ?? ''),
    format: scientific,
  }));
  return [
    ...(['mpi', 'mk', 'meta', 'fpi'] as const).map((name) => ({
      title: titled(name, 'GeV'),
      cells: points.map(({ inputs }) => inputs[name]),
      format: fixed,
    })),
    ...(inBox ? [{ title: 'L [1/GeV]', cells: points.map(({ L = 0 }) => L), format: fixed }] : []),
    ...totals,
  ];
}
