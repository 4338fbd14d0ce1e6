import { basename } from 'node:path';
import { channelKey } from '../../grid/channels.js';
import { createGrid } from '../../grid/create-grid.js';
import { looksFolded } from '../../grid/folding.js';
import type { BinColumn, Block, Channel, Grid, Order, Scales } from '../../grid/grid.js';
import { orderKey } from '../../grid/orders.js';
import { Registry } from '../../grid/registry.js';
import { soundOrCorrupt } from '../../store/sound.js';
import { toUtf8 } from '../text/decode.js';
import { type Additive, readAdditive } from './additive.js';
import { data, readFactors, readMeasurement, readStatisticalErrors } from './columns.js';
import { Lines } from './lines.js';
import { readScenario, type Scenario } from './scenario.js';

const FIXED_ORDER = 1;
const KINDS: Record<number, string> = { 2: 'threshold', 3: 'electroweak', 4: 'non-perturbative' };
const WITH_ERRORS = 25000;
/** fastNLO's logarithm of ξR is always that of five flavours. */
const FLAVOURS = 5;

/** Gathers the blocks of a table, which differ in their subprocesses, under common orders and channels. */
class Contents {
  readonly orders = new Registry<Order>();
  readonly channels = new Registry<Channel>();
  readonly blocks: Block[] = [];
  readonly columns: BinColumn[] = [];
  readonly metadata = new Map<string, string>();
  /** For each order, the events of the table's blocks that have it. */
  readonly events: number[][] = [];
  readonly additive: (Additive & { readonly flexible: boolean })[] = [];

  constructor(
    private readonly input: Lines,
    private readonly scenario: Scenario,
  ) {}

  readBlock(): void {
    const { input, scenario } = this;
    const bins = scenario.bins.length;
    input.mark();
    const [units, isData, isFactor, kind, level, dependence] = input.list(() => input.integer(), 6);
    const [title, code] = [input.texts(), input.texts()];
    const optional = kind === 2 && level === 1 ? 'threshold-1-loop' : (KINDS[kind] ?? `kind-${kind}`);
    const isFixedOrder = kind === FIXED_ORDER && !isFactor;
    const plain = isData ? 'data' : isFixedOrder ? `${'N'.repeat(Math.max(0, Math.min(9, level - 1)))}LO` : optional;
    const name = this.unused(plain);
    if (isData) this.columns.push(...readMeasurement(input, bins, name));
    else if (isFactor) this.columns.push(...readFactors(input, bins, name));
    else {
      const block = readAdditive(input, scenario, units, dependence);
      const errors = scenario.version >= WITH_ERRORS ? readStatisticalErrors(input, bins, name) : [];
      if (block.reference !== undefined) {
        const subject = this.unused(`${plain} reference`);
        this.columns.push(...block.reference.map((values, k) => data(`${subject}: subprocess ${k}`, values)));
        this.metadata.set(subject, [...title, ...code].join('\n'));
        return;
      }
      this.columns.push(...errors);
      this.add(block, dependence !== 0, isFixedOrder ? undefined : name);
    }
    this.metadata.set(name, [...title, ...code].join('\n'));
  }

  private unused(name: string): string {
    let candidate = name;
    for (let k = 2; this.metadata.has(candidate); k++) candidate = `${name}-${k}`;
    return candidate;
  }

  private add(block: Additive, flexible: boolean, contribution: string | undefined): void {
    const [first] = this.additive;
    if (first !== undefined && (first.flexible !== flexible || String(first.hadrons) !== String(block.hadrons)))
      this.input.unsupported(
        'the hadrons or the kind of scales differ from those of the first block, so the two make no one grid',
      );
    this.additive.push({ ...block, flexible });
    const orders = block.orders.map((own) => {
      const order = { ...own, contribution };
      const index = this.orders.indexOf(orderKey(order), () => order);
      this.events[index] = [...(this.events[index] ?? []), block.events];
      return index;
    });
    const channels = block.channels.map((channel) => this.channels.indexOf(channelKey(channel), () => channel));
    for (const own of block.blocks)
      this.blocks.push({ ...own, order: orders[own.order], channel: channels[own.channel] });
  }
}

function scalesOf({ flexible, hadrons, scaleNames }: Contents['additive'][number]): Partial<Scales> {
  if (!flexible) return { names: scaleNames.slice(0, 1) };
  const renormalisation = hadrons.length === 1 ? ({ function: 'quadraticMean', axes: [0, 1] } as const) : { axis: 0 };
  return { axes: 2, renormalisation, absoluteLogarithms: true, names: scaleNames.slice(0, 2) };
}

/** A fastNLO table of version 20000 to 26000, from its unpacked bytes. */
export function readFastnlo(file: string, bytes: Buffer): Grid {
  const input = new Lines(file, toUtf8(file, bytes));
  const scenario = readScenario(input);
  const contents = new Contents(input, scenario);
  for (let block = 1; block <= scenario.blocks; block++) {
    input.place = `block ${block} of ${scenario.blocks}`;
    contents.readBlock();
  }
  input.place = 'the end of the table';
  // Both marks are needed: in a table that has lost a line, the first has just been read as a weight.
  input.mark();
  input.mark();
  if (!input.atEnd()) input.fail('more lines follow');
  const { additive, blocks, columns, events } = contents;
  const first =
    additive[0] ??
    input.unsupported('no block has held weights: the table has only data, factors or reference results');

  const { name, description, denominatorTable, version, bins, labels, denominators, energy } = scenario;
  const channels = contents.channels.items;
  const convolutions = first.hadrons.map((hadron) => ({ type: 'pdf', hadron }) as const);
  // fastNLO gives the count 1 to a table that is no plain average any more.
  const isAverage = events.every((counts) => counts.length === 1 && counts[0] > 0 && counts[0] !== 1);
  return soundOrCorrupt(file, () =>
    createGrid({
      bins,
      labels,
      denominators,
      channels,
      convolutions,
      columns,
      blocks,
      orders: contents.orders.items,
      scales: scalesOf(first),
      folded: additive.some((block) => block.halfMatrix) || looksFolded({ channels, convolutions }, blocks),
      energy: energy > 0 ? energy : undefined,
      flavours: first.flexible ? undefined : FLAVOURS,
      events: isAverage ? events.map(([count]) => bins.map(() => count)) : undefined,
      metadata: {
        scenario: name,
        description: description.join('\n').trim(),
        ...Object.fromEntries(contents.metadata),
        ...(denominatorTable !== undefined && { denominator: denominatorTable }),
      },
      provenance: {
        history: [`read from ${basename(file)} (fastNLO table version ${version})`],
        origin: 'fastNLO',
      },
    }),
  );
}
