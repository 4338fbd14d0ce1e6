import { DPD_TABLE } from '../../schemas/multiparton-names.js';
import { invalidArgument } from '../../src/errors.js';
import type { Distance, Dpd } from '../../src/evolution/dpd/dpd.js';
import { doublePartonLuminosity } from '../../src/evolution/dpd/luminosity.js';
import { placesOf } from '../../src/evolution/dpd/partons.js';
import { dpdFromTable, dpdToTable } from '../../src/evolution/dpd/table.js';
import { brief } from '../../src/wording.js';
import { plotFile } from '../output/plot-file.js';
import { progressBar } from '../output/progress.js';
import type { Formats } from '../output/table.js';
import type { Terminal } from '../output/terminal.js';
import { printRows, type Row, storedIn, tableFile } from './source.js';

type Two = readonly [number, number];

export interface DpdFlags extends Formats {
  readonly mu?: Two;
  readonly flavours?: Two;
  readonly partons?: readonly string[];
  readonly at?: readonly Two[];
  readonly y?: readonly number[];
  readonly luminosity?: readonly string[];
  readonly energy?: number;
  readonly masses?: Two;
  readonly rapidities?: readonly Two[];
  readonly sumRules?: readonly number[];
  readonly yMin?: number;
  readonly plot?: string;
  readonly output?: string;
  readonly force?: boolean;
}

/** What the rows are, the rows, and the unit of their values. */
type Report = readonly [meaning: string, rows: Row[], unit: string];

const POINTS: readonly Two[] = [
  [0.001, 0.001],
  [0.01, 0.01],
  [0.01, 0.1],
  [0.1, 0.1],
];

async function load(source: string, { mu, flavours }: DpdFlags, terminal: Terminal): Promise<Dpd> {
  const table = await storedIn(source, DPD_TABLE);
  const progress = await progressBar(terminal, 'distances');
  const onProgress = progress.update;
  try {
    if (table === undefined) {
      const { dpdFromCard } = await import('../../fill/multiparton/dpd-card.js');
      return await dpdFromCard(source, { mu, flavours, onProgress, onWarning: terminal.warn });
    }
    const stored = dpdFromTable(table);
    return (mu ?? flavours) === undefined ? stored : stored.evolve({ mu: mu ?? stored.mu, flavours, onProgress });
  } finally {
    progress.stop();
  }
}

function luminosities(dpd: Dpd, channels: readonly string[][], flags: DpdFlags, yMin: number): Report {
  const { energy = 13_000, masses = dpd.mu, rapidities = [[0, 0]] } = flags;
  const rows = rapidities.flatMap(([Y1, Y2]) => {
    const fractions = (sign: number): Two => [
      (masses[0] / energy) * Math.exp(sign * Y1),
      (masses[1] / energy) * Math.exp(sign * Y2),
    ];
    const each = channels.map(([first, second]) => ({
      Y1,
      Y2,
      partons: `${first}, ${second}`,
      ...doublePartonLuminosity(
        { dpd, partons: first, x: fractions(1) },
        { dpd, partons: second, x: fractions(-1) },
        yMin,
      ),
    }));
    const total = (key: 'value' | 'error'): number => each.reduce((sum, row) => sum + row[key], 0);
    return each.length === 1
      ? each
      : [...each, { Y1, Y2, partons: 'sum', value: total('value'), error: total('error') }];
  });
  return [
    `double parton luminosities at ${energy} GeV, for the masses ${masses.map((mass) => brief(mass)).join(' and ')} GeV and y > ${brief(yMin)}/GeV`,
    rows,
    'GeV^2',
  ];
}

function sumRules(dpd: Dpd, pairs: readonly string[], fractions: readonly number[], yMin: number): Report {
  const distance: Distance = dpd.frame.y.isSingle ? {} : { yMin };
  const rows = [...new Set(pairs.map((pair) => pair.split(/\s+/)[0]))].flatMap((parton) =>
    fractions.flatMap((x1) => [
      { parton, x1, sum: 'momentum', ...dpd.momentumSum(parton, x1, distance) },
      ...['u', 'd', 's'].map((quark) => ({
        parton,
        x1,
        sum: `${quark} - ${quark}bar`,
        ...dpd.numberSum(parton, quark, x1, distance),
      })),
    ]),
  );
  const range = dpd.frame.y.isSingle ? 'at its one y' : `over y > ${brief(yMin)}/GeV`;
  return [
    `x1 F, summed over the second parton from x2 = ${dpd.frame.x[1].edges[0]} on, ${range}`,
    rows,
    dpd.frame.y.isSingle ? 'GeV^2' : '',
  ];
}

export async function runDpd(source: string, flags: DpdFlags, terminal: Terminal): Promise<void> {
  const { partons: pairs = ['g g', 'u g', 'u ubar', 'u u'], at = POINTS, luminosity, force } = flags;
  const channels = luminosity?.map((text) => text.split(',').map((pair) => pair.trim()));
  if (channels?.some(({ length }) => length !== 2))
    throw invalidArgument('--luminosity needs the two partons of each hadron, as in "u u,dbar dbar".');
  if (channels === undefined && (flags.energy ?? flags.masses ?? flags.rapidities) !== undefined) {
    throw invalidArgument('--energy, --masses and --rapidities serve --luminosity.');
  }
  for (const pair of [...pairs, ...(channels?.flat() ?? [])]) placesOf(pair);
  const writePlot = flags.plot === undefined ? undefined : plotFile(flags.plot, force);
  const write = flags.output === undefined ? undefined : tableFile(flags.output, force);
  const dpd = await load(source, flags, terminal);
  await write?.(dpdToTable(dpd));
  const { y: distances = [dpd.frame.y.isSingle ? dpd.frame.y.y[0] : 1], yMin = 1 / Math.min(...dpd.mu) } = flags;
  const values = (): Row[] =>
    pairs.flatMap((partons) =>
      at.flatMap(([x1, x2]) => distances.map((y) => ({ partons, x1, x2, y, ...dpd.estimate(partons, x1, x2, y) }))),
    );
  let report: Report;
  if (channels !== undefined) report = luminosities(dpd, channels, flags, yMin);
  else if (flags.sumRules !== undefined) report = sumRules(dpd, pairs, flags.sumRules, yMin);
  else report = ['x1 x2 F, with y in 1/GeV', values(), 'GeV^2'];
  await writePlot?.(
    await (await import('../../convolve/multiparton/plots.js')).plotDpdPlane(dpd, pairs[0], distances[0]),
  );
  const [meaning, rows, unit] = report;
  const { mu, flavours } = dpd;
  const { polarisations } = dpd.frame;
  const sides = mu.map(
    (scale, side) => `${polarisations[side]} at ${brief(scale)} GeV with ${flavours[side]} flavours`,
  );
  const remarks = [sides.join('; '), meaning, 'the error is that of the interpolation, and is mostly an overestimate'];
  printRows(terminal, flags, { mu, flavours, polarisations, meaning }, remarks, rows, { value: unit, error: unit });
}
