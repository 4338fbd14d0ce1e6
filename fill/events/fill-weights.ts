import { type WeightCard, weightCardSchema } from '../../schemas/event-cards.js';
import { corruptFile, FormatError, InputError, invalidArgument } from '../../src/errors.js';
import { type Rows, readRows } from '../../src/formats/events/weight-stream.js';
import { readChunks } from '../../src/formats/text/chunks.js';
import { toBins } from '../../src/grid/bins.js';
import { revised } from '../../src/grid/create-grid.js';
import type { GridHeader } from '../../src/grid/grid.js';
import { aboutSetting, checkSettings } from '../../src/validate.js';
import { emitWarning } from '../../src/warnings.js';
import { counted, nearestName, quote, refuseUnknownKeys } from '../../src/wording.js';
import { loadBeamPdfs } from '../beam-pdfs.js';
import type { Filled } from '../card.js';
import { createFiller } from '../create-filler.js';
import type { Filler } from '../filler.js';
import type { FillBatch } from '../intake.js';
import { hadronsOf } from '../processes/beams.js';
import type { EventOptions } from './fill-events.js';

/** The path of a file, or a stream of bytes such as standard input. */
export type WeightSource = string | AsyncIterable<Uint8Array>;

/** The columns of a stream without a header, in their order. */
function usualColumns({ bins, convolutions }: GridHeader): string[] {
  const { limits } = bins[0];
  const observables = limits.length === 1 ? ['observable'] : limits.map((_, d) => `observable${d + 1}`);
  return [...observables, 'order', 'channel', ...convolutions.map((_, k) => `x${k + 1}`), 'scale', 'weight', 'event'];
}

function batchOf(name: string, { columns }: Rows, usual: readonly string[]): FillBatch {
  const known = [...usual, 'bin', 'scale2', ...(usual.includes('x2') ? [] : ['x'])];
  const refuse = (problem: string): FormatError =>
    new FormatError('UNKNOWN_FORMAT', `${name} ${problem}. The usual columns are ${usual.join(', ')}.`);
  const stray = [...columns.keys()].find((key) => key !== '' && !known.includes(key));
  if (stray !== undefined)
    throw refuse(`has the unknown column ${quote(stray)}; the nearest is ${quote(nearestName(stray, known))}`);
  for (const [a, b] of [
    ['scale', 'scale2'],
    [usual[0], 'bin'],
    ['x1', 'x'],
  ])
    if (columns.has(a) && columns.has(b)) throw refuse(`has both ${a} and ${b}, of which one must go`);
  const column = (key: string): ArrayLike<number> => {
    const found = columns.get(key) ?? (key === 'x1' ? columns.get('x') : undefined);
    if (found === undefined) throw refuse(`lacks the column ${key}`);
    return found;
  };
  const named = (start: string): ArrayLike<number>[] => usual.filter((key) => key.startsWith(start)).map(column);
  return {
    ...(columns.has('bin') ? { bin: column('bin') } : { observable: named('observable') }),
    order: column('order'),
    channel: column('channel'),
    x: named('x'),
    // The sign is kept, so that a negative scale is refused.
    scale2: columns.get('scale2') ?? Float64Array.from(column('scale')).map((mu) => mu * Math.abs(mu)),
    weight: column('weight'),
    event: columns.get('event'),
  };
}

function fillRows(filler: Filler, name: string, rows: Rows, batch: FillBatch): void {
  try {
    filler.fillBatch(batch);
  } catch (cause) {
    const [, row, problem] = (cause instanceof InputError && /in row (\d+), (.*)/.exec(cause.message)) || [];
    if (row === undefined) throw cause;
    throw new InputError((cause as InputError).code, `${name}, ${rows.placeOf(Number(row))}: ${problem}`, { cause });
  }
}

/** A grid from the weights of any generator, given as an Arrow stream or as CSV. Several sources are added. */
export async function fillWeights(
  settings: WeightCard,
  sources: readonly WeightSource[],
  options: Pick<EventOptions, 'card' | 'onWarning'> = {},
): Promise<Filled> {
  refuseUnknownKeys(options, new Set(['card', 'onWarning']), 'fillWeights');
  const card = checkSettings(weightCardSchema, settings);
  const { card: base = 'card', onWarning = emitWarning } = options;
  const { orders, channels, energy, labels, axes, description, differential, trials, lastEvent } = card;
  const convolutions = hadronsOf(card.beams);
  const reference = await loadBeamPdfs(base, card.reference ?? 'toy', convolutions.length, onWarning);
  const bins = aboutSetting(['bins'], () => toBins(card.bins.length > 0 ? card.bins : [0])).map(
    ({ limits, normalisation }) => ({
      limits,
      normalisation: differential
        ? limits.reduce((size, [low, high]) => size * (high - low), 1)
        : typeof card.bins[0] === 'number'
          ? 1
          : normalisation,
    }),
  );
  const metadata = description === undefined ? undefined : { description };
  const filler = createFiller({
    bins,
    orders,
    channels,
    convolutions,
    energy,
    labels,
    metadata,
    axes,
    reference,
    onWarning,
  });
  const usual = usualColumns(filler.header);
  let count = 0;
  for (const source of sources) {
    const name = typeof source === 'string' ? source : 'The stream of weights';
    const onOpenEnd = (): void => {
      const message =
        'The last line of the stream has no line end. If the generator died there, the grid is incomplete.';
      if (typeof source !== 'string') onWarning({ code: 'LOST_WEIGHT', message });
    };
    const before = count;
    let last: number | undefined;
    for await (const rows of readRows(
      name,
      readChunks(name, typeof source === 'string' ? undefined : source),
      usual,
      onOpenEnd,
    )) {
      const batch = batchOf(name, rows, usual);
      fillRows(filler, name, rows, batch);
      count += batch.weight.length;
      last = batch.event?.[batch.event.length - 1];
    }
    if (count === before) throw invalidArgument(`${name} holds no row. Check that the generator ran.`);
    if (lastEvent !== undefined && last !== lastEvent)
      throw corruptFile(name, `its last event is ${last ?? 'not numbered'}, and lastEvent says ${lastEvent}`);
    filler.endEvent();
  }
  filler.endSample({ trials });
  if (trials !== undefined) filler.scale(1 / trials);
  const filled = filler.toGrid();
  const events = trials === undefined ? undefined : filled.orders.map(() => bins.map(() => trials));
  const outside = `${filled.filling?.fillsOutsideBins} outside the bins`;
  const grid = revised(filled, `filled from ${counted(count, 'weight')} of another generator, ${outside}`, { events });
  return { grid, grids: { grid }, reference };
}
