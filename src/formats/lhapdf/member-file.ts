import { standardPid } from '../../grid/partons.js';
import { RowParser } from '../../kernels/row-parser.js';
import { concatenate } from '../../store/rows.js';
import { decodeText, toUtf8 } from '../text/decode.js';
import { LineScanner } from '../text/line-scanner.js';

/** The content of a `.dat` file in the format `lhagrid1`. */
export interface MemberFile {
  /** The YAML above the first separator. */
  readonly header: string;
  readonly x: Float64Array;
  /** The Q² knots of each subgrid. */
  readonly subgrids: readonly Float64Array[];
  readonly pids: readonly number[];
  /** x f as [row of Q²][x][column]. */
  readonly values: Float64Array;
}

interface Subgrid {
  readonly x: number[];
  readonly q: number[];
  readonly pids: number[];
  readonly values: Float64Array;
}

function readList(scanner: LineScanner, what: string): number[] {
  if (!scanner.nextLine()) scanner.fail(`the file ends where the ${what} should be`);
  const list: number[] = [];
  scanner.numbers(list, 0, Infinity);
  return list;
}

function readKnots(scanner: LineScanner, name: string, fewest: number, most: number): number[] {
  const knots = readList(scanner, `${name} knots`);
  if (knots.length < fewest) scanner.fail(`there are ${knots.length} ${name} knots, and at least ${fewest} are needed`);
  const bad = knots.findIndex((knot, k) => !(knot > (k > 0 ? knots[k - 1] : 0) && knot <= most));
  if (bad >= 0)
    scanner.fail(
      `the ${name} knots must be positive and rise${most === 1 ? ' to at most 1' : ''}, but number ${bad + 1} is ${knots[bad]}`,
    );
  return knots;
}

function readSubgrid(scanner: LineScanner, plain: RowParser | undefined, previous: Subgrid | undefined): Subgrid {
  const x = readKnots(scanner, 'x', 4, 1);
  if (previous && (x.length !== previous.x.length || x.some((knot, k) => knot !== previous.x[k])))
    scanner.fail('the x knots are not those of the subgrid before');
  const q = readKnots(scanner, 'Q', 2, Infinity);
  const end = previous?.q.at(-1) ?? q[0];
  // Writers round the two sides of a threshold differently, or leave a tiny gap around it.
  if (Math.abs(q[0] / end - 1) > 1e-3)
    scanner.fail(`the subgrid starts at Q = ${q[0]}, but the one before ends at ${end}`);
  const pids = readList(scanner, 'parton ids').map(standardPid);
  if (!pids.every(Number.isInteger) || new Set(pids).size !== pids.length)
    scanner.fail('the parton ids must be distinct whole numbers');
  if (previous && String(pids) !== String(previous.pids))
    scanner.fail('the parton ids are not those of the subgrid before');

  const rows = x.length * q.length;
  if (rows * pids.length > scanner.bytesLeft) scanner.fail(`the file is too short for the ${rows} rows of the subgrid`);
  const values = new Float64Array(rows * pids.length);
  const block = scanner.nextLine() ? plain?.parse(scanner.position, x.length, q.length, values) : undefined;
  if (block !== undefined) scanner.skipLines(rows, block);
  for (let row = block === undefined ? 0 : rows; row < rows; row++) {
    if (!scanner.nextLine() || scanner.separator()) scanner.fail(`the subgrid ends after ${row} of its ${rows} rows`);
    const place = (row % q.length) * x.length + Math.floor(row / q.length);
    const count = scanner.numbers(values, place * pids.length, pids.length);
    if (count !== pids.length) scanner.fail(`the row has ${count} values for ${pids.length} partons`);
  }
  if (!scanner.nextLine() || !scanner.separator())
    scanner.fail(`the line "---" must follow the ${rows} rows of the subgrid`);
  return { x, q, pids, values };
}

export function parseMemberFile(file: string, stored: Buffer): MemberFile {
  const bytes = toUtf8(file, stored);
  const scanner: LineScanner = new LineScanner(file, bytes);
  let headerEnd = 0;
  for (; ; scanner.restOfLine()) {
    if (!scanner.nextLine()) scanner.fail('the file ends before the line "---" that closes its header');
    headerEnd = scanner.position;
    if (scanner.separator()) break;
  }
  const subgrids: Subgrid[] = [];
  const plain = RowParser.on(bytes);
  do subgrids.push(readSubgrid(scanner, plain, subgrids.at(-1)));
  while (scanner.nextLine());
  return {
    header: decodeText(file, bytes.subarray(0, headerEnd)).replace(/^[ \t]*#.*$/gm, ''),
    x: Float64Array.from(subgrids[0].x),
    subgrids: subgrids.map(({ q }) => Float64Array.from(q, (value) => value * value)),
    pids: subgrids[0].pids,
    values: concatenate(
      Float64Array,
      subgrids.map(({ values }) => values),
    ),
  };
}
