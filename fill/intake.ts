import { InputError, invalidArgument } from '../src/errors.js';
import { BinFinder } from '../src/grid/bins.js';
import type { GridHeader } from '../src/grid/grid.js';
import { isIndex } from '../src/grid/soundness.js';
import { quote, refuseUnknownKeys } from '../src/wording.js';

type Numbers = ArrayLike<number>;

/** One weight at one point. It multiplies αs^n and number densities f, not x f. */
export interface Fill {
  /** The value in each dimension of the bins; or give `bin`. */
  readonly observable?: number | Numbers;
  readonly bin?: number;
  readonly order: number;
  readonly channel: number;
  /** One for each convolution. */
  readonly x: number | Numbers;
  /** μ² in GeV², one for each scale axis. */
  readonly scale2: number | Numbers;
  readonly weight: number;
  /** Successive fills with the same number are one event, and are added up before its error is taken. */
  readonly event?: number;
}

/** The weights of all channels at one point, in their order. The bin and the nodes are then found only once. */
export interface ChannelFill extends Omit<Fill, 'channel' | 'weight'> {
  readonly weights: Numbers;
}

/** Many fills as columns, such as typed arrays. A single number stands for a column that is the same throughout. */
export interface FillBatch {
  readonly observable?: Numbers | readonly Numbers[];
  readonly bin?: number | Numbers;
  readonly order: number | Numbers;
  readonly channel: number | Numbers;
  readonly x: Numbers | readonly Numbers[];
  readonly scale2: number | Numbers | readonly Numbers[];
  readonly weight: Numbers;
  readonly event?: Numbers;
}

const BATCH_KEYS = new Set(['observable', 'bin', 'order', 'channel', 'x', 'scale2', 'weight', 'event']);

/** A column with step 1, or a constant with step 0. */
interface Column {
  readonly values: Numbers;
  readonly step: number;
}

function columnsOf(
  name: string,
  given: number | Numbers | readonly Numbers[] | undefined,
  count: number,
  length: number,
): Column[] {
  const list = (typeof given === 'object' && typeof given[0] === 'object' ? given : [given]) as readonly (
    | number
    | Numbers
  )[];
  if (given === undefined || list.length !== count)
    throw invalidArgument(`${name} of a batch needs ${count} ${count === 1 ? 'column' : 'columns'}.`);
  return list.map((values) => {
    if (typeof values === 'number') return { values: [values], step: 0 };
    if (values.length !== length)
      throw invalidArgument(`${name} of the batch has ${values.length} entries, but weight has ${length}.`);
    return { values, step: 1 };
  });
}

/**
 * Checks fills and finds their bins, for all that takes them in. A refused fill or batch changes nothing;
 * if a reference PDF throws, the rows of a batch before that point stay filled.
 */
export abstract class Intake {
  /** The coordinates of the fill that is being taken: scales, then x. */
  protected readonly point: Float64Array;
  private readonly observable: Float64Array;
  private readonly weights: Float64Array;
  private finder?: BinFinder;

  constructor(readonly header: GridHeader) {
    this.point = new Float64Array(header.scales.axes + header.convolutions.length);
    this.observable = new Float64Array(header.bins[0].limits.length);
    this.weights = new Float64Array(header.channels.length);
  }

  /** `bin` is undefined for an observable outside all bins. */
  protected abstract accept(
    bin: number | undefined,
    order: number,
    channel: number,
    weight: number,
    event: number | undefined,
  ): void;

  /** The same for the weights of all channels. */
  protected acceptChannels(
    bin: number | undefined,
    order: number,
    weights: Float64Array,
    event: number | undefined,
  ): void {
    for (let channel = 0; channel < weights.length; channel++)
      this.accept(bin, order, channel, weights[channel], event);
  }

  fill({ observable, bin, order, channel, x, scale2, weight, event }: Fill): void {
    this.place(observable, bin, x, scale2);
    this.check(bin, order, channel, weight, event, undefined);
    this.accept(bin ?? this.findBin(), order, channel, weight, event);
  }

  fillChannels({ observable, bin, order, x, scale2, weights, event }: ChannelFill): void {
    const own = this.weights;
    this.place(observable, bin, x, scale2);
    if (weights?.length !== own.length)
      throw invalidArgument(`weights of a fill is ${quote(weights)}, but this grid has ${own.length} channels.`);
    let sum = 0;
    for (let channel = 0; channel < own.length; channel++) {
      own[channel] = weights[channel];
      sum += own[channel];
    }
    // The sum is finite only if every weight is.
    this.check(bin, order, 0, sum, event, undefined);
    this.acceptChannels(bin ?? this.findBin(), order, own, event);
  }

  fillBatch(batch: FillBatch): void {
    refuseUnknownKeys(batch, BATCH_KEYS, 'fillBatch');
    const length = batch.weight?.length;
    if (length === undefined) throw invalidArgument('weight of a batch must be a column.');
    if (length === 0) return;
    const { point, observable, header } = this;
    const one = (name: 'bin' | 'order' | 'channel' | 'event'): Column => columnsOf(name, batch[name], 1, length)[0];
    const coordinates = [
      ...columnsOf('scale2', batch.scale2, header.scales.axes, length),
      ...columnsOf('x', batch.x, header.convolutions.length, length),
    ];
    const observables =
      batch.bin === undefined ? columnsOf('observable', batch.observable, observable.length, length) : [];
    const [bins, events] = (['bin', 'event'] as const).map((name) =>
      batch[name] === undefined ? undefined : one(name),
    );
    const [orders, channels] = [one('order'), one('channel')];
    for (const checking of [true, false]) {
      for (let row = 0; row < length; row++) {
        for (let k = 0; k < point.length; k++) point[k] = coordinates[k].values[row * coordinates[k].step];
        for (let k = 0; k < observables.length; k++) observable[k] = observables[k].values[row * observables[k].step];
        const bin = bins?.values[row * bins.step];
        const order = orders.values[row * orders.step];
        const channel = channels.values[row * channels.step];
        const event = events?.values[row * events.step];
        if (checking) this.check(bin, order, channel, batch.weight[row], event, row);
        else this.accept(bin ?? this.findBin(), order, channel, batch.weight[row], event);
      }
    }
  }

  private place(observable: Fill['observable'], bin: Fill['bin'], x: Fill['x'], scale2: Fill['scale2']): void {
    const { axes } = this.header.scales;
    this.take('scale2', scale2, this.point, 0, axes);
    this.take('x', x, this.point, axes, this.point.length);
    if (bin === undefined) this.take('observable', observable, this.observable, 0, this.observable.length);
  }

  private findBin(): number | undefined {
    this.finder ??= new BinFinder(this.header.bins);
    return this.finder.find(this.observable);
  }

  private take(name: string, given: number | Numbers | undefined, into: Float64Array, from: number, to: number): void {
    if (typeof given === 'number' && to === from + 1) into[from] = given;
    else if (typeof given === 'object' && given?.length === to - from)
      for (let k = from; k < to; k++) into[k] = given[k - from];
    else
      throw invalidArgument(
        `${name} of a fill is ${quote(given)}, but this grid needs ${to - from} ${to - from === 1 ? 'number' : 'numbers'}.`,
      );
  }

  private check(
    bin: number | undefined,
    order: number,
    channel: number,
    weight: number,
    event: number | undefined,
    row: number | undefined,
  ): void {
    const { point, observable, header } = this;
    if (!Number.isFinite(weight)) this.refuse(row, 'weight', weight, 'finite');
    for (let k = 0; k < point.length; k++) {
      if (!(point[k] > 0 && point[k] < Infinity))
        this.refuse(row, k < header.scales.axes ? 'scale2' : 'x', point[k], 'positive and finite');
    }
    if (!isIndex(order, header.orders.length))
      this.refuse(row, 'order', order, `an index below ${header.orders.length}`);
    if (!isIndex(channel, header.channels.length))
      this.refuse(row, 'channel', channel, `an index below ${header.channels.length}`);
    if (event !== undefined && !Number.isFinite(event)) this.refuse(row, 'event', event, 'a finite number');
    if (bin === undefined) {
      for (let d = 0; d < observable.length; d++)
        if (!Number.isFinite(observable[d])) this.refuse(row, 'observable', observable[d], 'finite');
    } else if (!isIndex(bin, header.bins.length)) {
      this.refuse(row, 'bin', bin, `an index below ${header.bins.length}`);
    }
  }

  private refuse(row: number | undefined, name: string, value: number, demand: string): never {
    const subject =
      row === undefined ? 'A fill is refused' : `The batch is refused, and nothing of it filled: in row ${row}`;
    const code = typeof value === 'number' && !Number.isFinite(value) ? 'NOT_FINITE' : 'INVALID_ARGUMENT';
    throw new InputError(
      code,
      `${subject}${row === undefined ? ':' : ','} ${name} is ${quote(value)}; it must be ${demand}.`,
    );
  }
}
