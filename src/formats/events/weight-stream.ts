import { corruptFile, FormatError, GridfoldError, messageOf } from '../../errors.js';
import { hasBytes } from '../../store/read-file.js';
import { counted, quote } from '../../wording.js';
import { type Chunks, Pending, peek, textChunks } from '../text/chunks.js';
import { ERROR_VALUE, parseCsv } from '../text/csv.js';
import { LineScanner } from '../text/line-scanner.js';

/** Some rows of a stream, as columns by their names in lower case. They are valid until the next rows are asked for. */
export interface Rows {
  readonly columns: ReadonlyMap<string, ArrayLike<number>>;
  /** Where a row stands in the stream. */
  placeOf(row: number): string;
}

const BATCH = 4096;
const [LF, CR, SPACE, HASH] = [10, 13, 32, 35];
const ERROR_CELL = new RegExp(`^[ \\t]*"?(#(?:${ERROR_VALUE}))`, 'm');
const CONTINUATION = [0xff, 0xff, 0xff, 0xff];

/** The table that turns a line with this separator into numbers between blanks. Beside any but a comma, a comma is a decimal one. */
function translation(line: string): Uint8Array {
  const table = Uint8Array.from({ length: 256 }, (_, code) => code);
  for (const blank of '";|\x1a') table[blank.charCodeAt(0)] = SPACE;
  table[','.charCodeAt(0)] = /[;|]/.test(line) || (/\t/.test(line) && !/,\s*\t/.test(line)) ? '.'.charCodeAt(0) : SPACE;
  return table;
}

function headOf(file: string, line: string, usual: readonly string[]): { names: readonly string[]; isHeader: boolean } {
  const [{ cells }] = parseCsv(`${line}\n${line}0`).rows;
  if (/^[-+.\d]/.test(cells[0]))
    return { names: usual.slice(0, Math.max(cells.length, usual.length - 1)), isHeader: false };
  const names = cells.map((cell) => cell.toLowerCase());
  const twice = names.find((name, k) => names.indexOf(name) !== k);
  if (twice !== undefined)
    throw new FormatError('CORRUPT_FILE', `${file} has two columns named ${quote(twice)}. Rename one.`);
  return { names, isHeader: true };
}

/** A row that starts with a spreadsheet's error value would pass for a comment. */
function refuseErrorCell(file: string, text: string, firstLine: number): void {
  const match = ERROR_CELL.exec(text);
  if (match === null) return;
  const line = firstLine + text.slice(0, match.index).split('\n').length - 1;
  throw new FormatError('CORRUPT_FILE', `${file}, line ${line}: ${quote(match[1])} is not a number. Mend that cell.`);
}

async function* csvRows(
  file: string,
  chunks: Chunks,
  usual: readonly string[],
  onOpenEnd: () => void,
): AsyncGenerator<Rows, void> {
  const pending = new Pending(file, textChunks(chunks));
  const lines = new Float64Array(BATCH);
  let layout: { table: Uint8Array; columns: Map<string, Float64Array> } | undefined;
  let [line, used] = [1, 0];
  try {
    for (let more = true; more; ) {
      more = await pending.advance(used);
      const { bytes } = pending;
      // A CR at the very end may be the first half of a CRLF.
      used = more
        ? 1 + (bytes.includes(LF) ? bytes.lastIndexOf(LF) : bytes.subarray(0, -1).lastIndexOf(CR))
        : bytes.length;
      if (!more && bytes.at(-1) !== undefined && (bytes.at(-1) as number) > SPACE) onOpenEnd();
      const part = bytes.subarray(0, used);
      if (part.includes(HASH)) refuseErrorCell(file, part.toString('latin1'), line);
      if (layout === undefined) {
        const first = /^(?![ \t]*"?#|sep=.\s*$|[\s,;"]*?$).+/im.exec(part.toString('latin1'));
        if (first === null) {
          used = 0;
          continue;
        }
        const { names, isHeader } = headOf(file, first[0], usual);
        layout = {
          table: translation(first[0]),
          columns: new Map(names.map((name) => [name, new Float64Array(BATCH)])),
        };
        for (let at = first.index + (isHeader ? first[0].length : 0); at-- > 0; )
          if (part[at] > SPACE) part[at] = SPACE;
        // No rows yet, so that a wrong header is blamed before the numbers under it.
        yield { columns: new Map(names.map((name) => [name, []])), placeOf: () => 'its header' };
      }
      const { table, columns } = layout;
      for (let at = 0; at < part.length; at++) part[at] = table[part[at]];
      const scanner = new LineScanner(file, part);
      const [arrays, row] = [[...columns.values()], new Float64Array(columns.size)];
      scanner.line = line;
      for (let count = BATCH; count === BATCH; ) {
        for (count = 0; count < BATCH && scanner.nextLine(); count++) {
          const found = scanner.numbers(row, 0, row.length);
          if (found !== row.length)
            scanner.fail(`it has ${counted(found, 'number')}, but the columns are ${[...columns.keys()].join(', ')}`);
          for (let k = 0; k < row.length; k++) arrays[k][count] = row[k];
          lines[count] = scanner.line;
        }
        const filled = new Map([...columns].map(([name, values]) => [name, values.subarray(0, count)]));
        if (count > 0) yield { columns: filled, placeOf: (index) => `line ${lines[index]}` };
      }
      line = scanner.line;
    }
  } finally {
    await pending.close();
  }
}

async function* arrowRows(file: string, chunks: Chunks): AsyncGenerator<Rows, void> {
  const { DataType, RecordBatchReader } = await import('apache-arrow');
  let last = Buffer.alloc(0);
  async function* watched(): Chunks {
    for await (const chunk of chunks) {
      last = Buffer.concat([last, chunk.subarray(-8)]).subarray(-8);
      yield chunk;
    }
  }
  let before = 0;
  try {
    for await (const reader of RecordBatchReader.readAll(watched())) {
      for await (const batch of reader) {
        const columns = batch.schema.fields.map(({ name, type }, k): [string, ArrayLike<number>] => {
          const column = batch.getChildAt(k);
          if (column === null || column.nullCount > 0 || !(DataType.isInt(type) || DataType.isFloat(type)))
            throw new FormatError(
              'CORRUPT_FILE',
              `${file}: the column ${quote(name)} must hold a number in every row.`,
            );
          const values = column.toArray();
          return [
            name.trim().toLowerCase(),
            values instanceof Float64Array ? values : Float64Array.from(column, Number),
          ];
        });
        const offset = before;
        before += batch.numRows;
        if (batch.numRows > 0) yield { columns: new Map(columns), placeOf: (row) => `row ${offset + row + 1}` };
      }
    }
  } catch (cause) {
    throw cause instanceof GridfoldError
      ? cause
      : corruptFile(file, `its Arrow breaks after row ${before} (${messageOf(cause)})`, cause);
  }
  if (!hasBytes(last, [...CONTINUATION, 0, 0, 0, 0]) && !hasBytes(last, 'ARROW1', 2))
    throw corruptFile(file, `it ends after row ${before}, without Arrow's end-of-stream mark`);
}

/**
 * The rows of an Arrow stream or file, or of CSV, told by content. CSV without a header has the `usual` columns, of
 * which the last may be left out. `onOpenEnd` hears of a last line that has no line end.
 */
export async function* readRows(
  file: string,
  source: Chunks,
  usual: readonly string[],
  onOpenEnd: () => void,
): AsyncGenerator<Rows, void> {
  const [head, chunks] = await peek(source);
  yield* hasBytes(head, CONTINUATION) || hasBytes(head, 'ARROW1')
    ? arrowRows(file, chunks)
    : csvRows(file, chunks, usual, onOpenEnd);
}
