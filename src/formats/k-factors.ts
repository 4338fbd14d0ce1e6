import { invalidArgument } from '../errors.js';
import { readBytes } from '../store/read-file.js';
import { decodeText } from './text/decode.js';
import { parseNumberRows } from './text/number-rows.js';

/**
 * A factor for each bin, from a text file with one on each line. A second column must be known for what it is: the
 * errors in NNPDF's files, which open with a description between two lines of stars, or the bins counted in the first.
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
  const rows = parseNumberRows(path, body, [1, 2], 'a K factor, alone or after the index of its bin');
  if (description !== undefined || rows[0].length === 1) return rows.map(([factor]) => factor);
  const first = rows[0][0];
  if ((first === 0 || first === 1) && rows.every(([bin], k) => bin === first + k))
    return rows.map(([, factor]) => factor);
  throw invalidArgument(
    `${path} has two columns, and the first does not count the bins. Give a file with the factors alone.`,
  );
}
