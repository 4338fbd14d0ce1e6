import type { ReactionData } from '../../../schemas/bbn-rates.js';
import { FormatError } from '../../errors.js';
import { readBytes } from '../../store/read-file.js';
import { emitWarning, type WarningHandler } from '../../warnings.js';
import { refuseUnknownKeys } from '../../wording.js';
import { decodeText } from '../text/decode.js';
import { parseNumberRows } from '../text/number-rows.js';

export interface RateTableOptions {
  /** Default: the name in square brackets in a comment, as in PRIMAT's tables. */
  readonly reaction?: string;
  /** Default: what follows `ref=` in a comment, or the path. */
  readonly source?: string;
  readonly onWarning?: WarningHandler;
}

/** The temperatures, in 10⁹ K, between which the nuclei form. */
const NEEDED = [0.2, 1.5];

/** Rows of T9, the rate and, if it has one, its factor of one standard deviation. */
export function parseRateTable(file: string, text: string, options: RateTableOptions = {}): ReactionData {
  const fail = (problem: string): never => {
    throw new FormatError('CORRUPT_FILE', `${file}: ${problem}.`);
  };
  const titles = /^[^\S\n]*"?[a-z].*/im.exec(text)?.[0] ?? '';
  if (
    titles
      .split(/[,;\s"]+/)
      .filter(Boolean)
      .findIndex((title) => /^(t9?|temperature)$/i.test(title)) > 0 &&
    /rate/i.test(titles) &&
    /[,;\t]/.test(titles)
  ) {
    fail('its titles do not start with the temperature. Put the columns in the order T9, rate, factor');
  }
  const rows = parseNumberRows(file, text, [2, 3], 'T9, the rate, and the factor of its error').sort(
    (a, b) => a[0] - b[0],
  );
  if (rows.filter(([, rate]) => rate > 0).length < 4) fail('a rate needs at least 4 rows above zero. Add rows');
  for (const [k, [t9, rate]] of rows.entries()) {
    if (!(t9 > 0 && rate >= 0))
      fail(`the row of T9 = ${t9} has the rate ${rate}. T9 must be positive, and no rate negative`);
    if (t9 === rows[k - 1]?.[0]) fail(`there are two rows for T9 = ${t9}. Remove one`);
  }
  if (rows.every(([, , factor = 1]) => factor < 1)) {
    fail(`its errors, such as ${rows[0][2]}, lie below 1. The third column is a factor: write 1.05 for 5%`);
  }
  const [t9, values, factors] = [0, 1, 2].map((column) => rows.map((row) => row[column]));
  const head = text.slice(0, 2000);
  const reaction =
    options.reaction ??
    /^#.*\[(\w+__\w+)\]/m.exec(head)?.[1] ??
    fail('it does not say whose rate it is. Name the reaction');
  const source = options.source ?? /^#.*\bref=(.+)$/m.exec(head)?.[1].trim() ?? file;
  const error =
    rows[0].length > 2
      ? { factor: { table: { t9, values: factors.map((factor) => Math.max(1, factor)) } } }
      : undefined;
  return { reaction, source, rate: { table: { t9, values } }, error };
}

/** A user's table, which must cover the temperatures that matter. */
export function readRateTable(path: string, options: RateTableOptions = {}): ReactionData {
  refuseUnknownKeys(options, new Set(['reaction', 'source', 'onWarning']), 'readRateTable');
  const { onWarning = emitWarning } = options;
  const data = parseRateTable(path, decodeText(path, readBytes(path)), options);
  const { t9, values } = (data.rate as Extract<ReactionData['rate'], { table: unknown }>).table;
  const [first, last] = [values.findIndex((rate) => rate > 0), values.findLastIndex((rate) => rate > 0)];
  const gap = values.indexOf(0, first);
  if (gap >= 0 && gap < last) {
    throw new FormatError(
      'CORRUPT_FILE',
      `${path}: the rate is 0 at T9 = ${t9[gap]}, between rows where it is not. Mend that row.`,
    );
  }
  if (t9[0] > NEEDED[0] || t9[t9.length - 1] < NEEDED[1]) {
    const message =
      `${path} covers T9 from ${t9[0]} to ${t9.at(-1)}, and nuclei form from ${NEEDED[0]} to ${NEEDED[1]}. ` +
      'The rate is extrapolated. The first column is T in 10^9 K.';
    onWarning({ code: 'EXTRAPOLATED', message });
  }
  return data;
}
