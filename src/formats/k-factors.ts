import { invalidArgument } from '../errors.js';
import { readBytes } from '../store/read-file.js';
import { decodeText } from './text/decode.js';
import { parseNumberRows } from './text/number-rows.js';

/**
 * A factor for each bin, from a text file with one on each line. A second column must be known for what it is: the
 * errors in NNPDF's files, which open with a description between two lines of stars, or the indices of the bins.
 */
export function readKFactors(path: string): number[] {
  const text = decodeText(path, readBytes(path));
  const description = /^\s*\*{3,}[\s\S]*?\n\*{3,}.*/.exec(text)?.[0];
  // Blank lines take the place of the description, so that an error names the right line.
  const body = description === undefined ? text : description.replace(/[^\n]/g, '') + text.slice(description.length);
  // A lone column with decimal commas looks like two columns of whole numbers.
  if (/^\s*"?-?\d+,\d+"?\s*$/m.test(body) && !body.includes('.'))
    throw invalidArgument(
      `${path}: its commas may be decimal ones, or may part two columns. Write the factors with a decimal point.`,
    );
  const rows = parseNumberRows(path, body, [1, 2], 'a K factor, alone or with the index of its bin');
  const columns = rows[0].map((_, k) => rows.map((row) => row[k]));
  if (description !== undefined) return columns[0];
  const countsBins = (column: readonly number[]): boolean =>
    (column[0] === 0 || (column[0] === 1 && column.length > 1)) && column.every((bin, k) => bin === column[0] + k);
  const factors = columns.filter((column) => !countsBins(column));
  if (factors.length === 1) return factors[0];
  const problem = factors.length === 0 ? 'only counts the bins' : 'has two columns, and neither counts the bins';
  throw invalidArgument(`${path} ${problem}. Give a file with a K factor on each line.`);
}
