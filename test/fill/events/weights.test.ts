import { spawnSync } from 'node:child_process';
import { Readable } from 'node:stream';
import { gzipSync } from 'node:zlib';
import { tableFromArrays, tableToIPC } from 'apache-arrow';
import { expect, test } from 'vitest';
import { fillWeights } from '../../../entries/fill.js';
import { contentHash, createFiller, toyPdf } from '../../../index.js';
import { expectClose, expectRefusal, quiet, scratch } from '../../support/checks.js';
import { reference } from '../../support/reference.js';

const path = scratch();
const CARD = { bins: [0, 1, 3], differential: true, orders: [{}, { alphas: 1 }], channels: 'jets' as const };
const NAMES = ['observable', 'order', 'channel', 'x1', 'x2', 'scale', 'weight', 'event'];
const rows = Array.from({ length: 5000 }, (_, k) => {
  const [u, v] = [Math.SQRT2, Math.PI].map((step) => ((k + 1) * step) % 1);
  return [4 * u, k % 2, k % 7, 0.5 * u + 0.01, 0.5 * v + 0.01, 50 + 50 * v, (-1) ** k * u, k >> 1];
});
const column = (k: number) => Float64Array.from(rows, (row) => row[k]);
const text = (separator: string, head = [NAMES]) =>
  `${[...head, ...rows].map((row) => row.join(separator)).join('\n')}\n`;
const CSV = text(',');
const arrow = (format: 'stream' | 'file') => {
  const arrays = Object.fromEntries(NAMES.map((name, k) => [name, column(k)]));
  const table = tableFromArrays({
    ...arrays,
    order: Int8Array.from(column(1)),
    event: BigInt64Array.from(column(7), BigInt),
  });
  return Buffer.from(tableToIPC(table, format));
};

/** The content arrives in pieces that end anywhere. */
async function fill(content: string | Buffer, more = {}, options = quiet) {
  const bytes = Buffer.from(content);
  const pieces = Array.from({ length: Math.ceil(bytes.length / 9973) }, (_, k) =>
    bytes.subarray(9973 * k, 9973 * (k + 1)),
  );
  return (await fillWeights({ ...CARD, ...more }, [Readable.from(pieces)], options)).grid;
}

const filler = createFiller({
  bins: CARD.bins,
  orders: CARD.orders,
  channels: 'jets',
  convolutions: [2212, 2212],
  reference: toyPdf,
});
for (const [observable, order, channel, x1, x2, scale, weight, event] of rows)
  filler.fill({ observable, order, channel, x: [x1, x2], scale2: scale * scale, weight, event });
const direct = filler.toGrid();

test.each([
  ['CSV', CSV],
  ['CSV without a header', text(',', [])],
  ['columns in another order', `${[NAMES, ...rows].map((row) => row.toReversed().join(', ')).join('\n')}\n`],
  ['blanks and comments', `# from a generator\n\n${text('  ').toUpperCase()}# the end\n`],
  ['semicolons and decimal commas', text(';').replaceAll('.', ',')],
  ['tabs', text('\t')],
  ['quotes and Windows line ends', `\ufeff${CSV.replace(/[^,\n]+/g, '"$&"').replaceAll('\n', '\r\n')}`],
  ['UTF-16', Buffer.from(`\ufeff${CSV}`, 'utf16le')],
  ['gzip', gzipSync(CSV)],
  ['an Arrow stream', arrow('stream')],
  ['an Arrow file', arrow('file')],
])('%s gives the grid of a filler, and the errors of its events', async (_, content) => {
  const grid = await fill(content);
  expect(contentHash(grid)).toBe(contentHash(direct));
  expectClose(grid.directSum.errors, direct.directSum.errors, 1e-12);
});

test.each([
  [CSV.replace('scale', 'scael'), 'UNKNOWN_FORMAT', 'the nearest is "scale"'],
  ['observable,order,channel,x1,scale,weight\n1,0,0,0.1,50,1\n', 'UNKNOWN_FORMAT', 'lacks the column x2'],
  [`${CSV}1,0,0,0.1\n`, 'CORRUPT_FILE', 'line 5002: it has 4 numbers'],
  [`${CSV}1,0,0,0.1,0.1,50,nan,9\n`, 'CORRUPT_FILE', 'line 5002: "nan"'],
  [`${CSV}#DIV/0!,0,0,0.1,0.1,50,1,9\n`, 'CORRUPT_FILE', 'line 5002: "#DIV/0!"'],
  ['weight,remark\n1,checked\n', 'UNKNOWN_FORMAT', 'unknown column "remark"'],
  [`${CSV}1,0,7,0.1,0.1,50,1,9\n`, 'INVALID_ARGUMENT', 'line 5002: channel is 7'],
  [`${CSV}1,0,0,0.1,0.1,-50,1,9\n`, 'INVALID_ARGUMENT', 'line 5002: scale2 is -2500'],
  [arrow('stream').subarray(0, -8), 'CORRUPT_FILE', 'end-of-stream'],
  [arrow('stream').subarray(0, 100_000), 'CORRUPT_FILE', 'cut or damaged'],
  ['', 'INVALID_ARGUMENT', 'holds no row'],
] as const)('wrong stream %# is refused', async (content, code, message) => {
  await expectRefusal(() => fill(content), code, message);
});

test('a stream that stops early is noticed', async () => {
  await expectRefusal(() => fill(CSV, { lastEvent: 3000 }), 'CORRUPT_FILE', 'its last event is 2499');
  const warnings = [];
  await fill(CSV.trimEnd(), {}, { onWarning: ({ message }) => warnings.push(message) });
  expect(warnings).toEqual([expect.stringContaining('no line end')]);
});

const generator = spawnSync('python3', ['grids/events/generator.py'], { maxBuffer: 2 ** 26 });

test.skipIf(generator.error !== undefined)('the Python example, piped in, gives the Higgs rapidity at LO', () => {
  const command = ['dist/cli.js', 'fill', 'grids/events/weights.yaml', '-o', path('higgs.arrow'), '--json'];
  const { stdout, stderr } = spawnSync(process.execPath, command, { input: generator.stdout, encoding: 'utf8' });
  expect(stderr).toBe('');
  const { bins } = JSON.parse(stdout);
  const known = reference('processes/higgs-gg').rapidity_bins;
  const compared = bins.flatMap(({ limits, value, statisticalError }) =>
    known
      .filter(({ Y, muR_over_mH }) => String(Y) === String(limits) && muR_over_mH === 1)
      .map(({ LO }) => Math.abs(value - LO) / statisticalError),
  );
  expect(bins).toHaveLength(4);
  expect(Math.max(...compared)).toBeLessThan(4);
});
