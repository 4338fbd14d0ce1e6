import type { ScanObservable, ScanResult, ScanValue } from '../../schemas/scan.js';
import type { Label } from '../../src/grid/grid.js';
import { type Cell, channelCells, columnsOf, errorCells, orderCells, type Row } from './tables.js';

/** A table for people, with its cells set as text. */
export interface View {
  readonly heading: string;
  readonly columns: readonly { readonly title: string; readonly cells: readonly string[] }[];
}

export const labelText = ({ name, unit }: Label): string => (unit === '' ? name : `${name} [${unit}]`);

function cellText(title: string, cell: Cell): string {
  if (typeof cell !== 'number') return cell ?? 'none';
  if (/ [+-]$/.test(title)) return title.slice(-1) + (cell >= 1e4 ? cell.toFixed(0) : cell.toPrecision(4));
  if (title.startsWith('share ')) return `${(100 * cell).toFixed(2)}%`;
  if (title.startsWith('pull')) return cell.toFixed(3);
  return title === 'ratio' || title.startsWith('K ') ? cell.toFixed(4) : cell.toPrecision(7);
}

function viewOf(
  { dimensions, bins, quantity }: ScanObservable,
  place: number,
  heading: string,
  cellsOf: (own: ScanValue) => Row,
): View[] {
  const own = columnsOf(bins.map(({ results }) => cellsOf(results[place])));
  if (own.length === 0) return [];
  const short = (value: number): string => String(Number(value.toPrecision(10)));
  const limits = dimensions.flatMap(({ name, unit }, d) =>
    ['low', 'high'].map((end, k) => ({
      title: labelText({ name: `${name} ${end}`, unit }),
      cells: bins.map((bin) => short(bin.limits[d][k])),
    })),
  );
  const columns = own.map(({ title, cells }) => ({
    title: title === 'value' ? labelText(quantity) : title,
    cells: cells.map((cell) => cellText(title, cell)),
  }));
  return [
    { heading, columns: [{ title: 'bin', cells: bins.map(({ index }) => String(index)) }, ...limits, ...columns] },
  ];
}

/** For each PDF: the values with their errors, the orders, and the shares and the pulls of the channels. */
export function viewsOf({ pdfs }: ScanResult, observable: ScanObservable): View[] {
  const { name, formula } = observable;
  return pdfs.flatMap((pdf, place) => {
    const subject = `${name}${formula ? ` = ${formula}` : ''}, with ${pdf.name}`;
    return [
      ...viewOf(observable, place, subject, (own) => ({ value: own.value, ...errorCells(own) })),
      ...viewOf(observable, place, `${subject}: order by order`, (own) => orderCells(observable, own)),
      ...viewOf(observable, place, `${subject}: shares by channel`, (own) => channelCells(observable, own, 'share')),
      ...viewOf(observable, place, `${subject}: pulls by channel`, (own) => channelCells(observable, own, 'pull')),
    ];
  });
}
