import { execFileSync } from 'node:child_process';
import { appendFileSync, mkdtempSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { type ChannelFill, createWarmUp, type Filler, fillProcess, type Pdf, toyPdf } from 'gridfold';
import { inclusiveJets } from 'gridfold/fill';
import { Random } from '../../src/numerics/random.js';
import { DATA } from '../data.js';
import { printTable, printTargets } from '../report.js';
import { duration, type Timing, time } from '../timing.js';

export const needsData = true;

const EVENTS = 20_000;
const verdict = (value: number, least: number): string => `${least}, ${value >= least ? 'met' : 'MISSED'}`;
const perEvent = ({ seconds, slowdown }: Timing, events: number): Timing => ({ seconds: seconds / events, slowdown });

const jets = inclusiveJets({
  energy: 13_000,
  pTMin: 100,
  observables: { pt: { cuts: 'abs(y) < 0.5', bins: { pT: [100, 150, 250, 500, 1000, 2000, 3000] } } },
});

/** Events that all lie in a bin. */
function jetEvents(): ChannelFill[] {
  const [random, point, events] = [new Random(1), new Float64Array(3), [] as ChannelFill[]];
  while (events.length < EVENTS) {
    for (let d = 0; d < 3; d++) point[d] = random.uniform();
    jets.generate(
      point,
      (fill) => {
        const { bin, order, x, scale2, weights } = fill as ChannelFill & Record<'x' | 'scale2', Float64Array>;
        events.push({ bin, order, x: [...x], scale2: scale2[0], weights: Array.from(weights) });
      },
      0,
    );
  }
  return events;
}

function filling(events: readonly ChannelFill[], order: number, reference?: Pdf): Timing {
  const warmUp = createWarmUp({ ...jets.grid, reference, axes: { x: { nodes: 30, order }, scale: { nodes: 8 } } });
  for (const event of events) warmUp.fillChannels(event);
  const filler: Filler = warmUp.toFiller();
  const job = (): void => {
    for (const event of events) filler.fillChannels(event);
  };
  return perEvent(time(job, 30), events.length);
}

function oneEvent(): void {
  const events = jetEvents();
  printTargets('One inclusive-jet event, all seven channels, 30 x 30 x 8 nodes', [
    ['filled at order 3', filling(events, 3), 2e-6],
    ['filled at order 5, as a card does', filling(events, 5), 2e-6],
  ]);
  const whole = perEvent(
    time(() => fillProcess(jets, { events: 400_000, warmUp: 20_000, shards: 1 }), 3),
    400_000,
  );
  printTable(
    'With the rest of a run, at order 5',
    ['job', 'gridfold'],
    [
      ['filled, with the direct sum', duration(filling(events, 5, toyPdf).seconds)],
      ['drawn, cut, binned and filled, with the direct sum', duration(whole.seconds)],
    ],
  );
}

/** A public file with its events repeated up to a size. */
function enlarged(name: string, megabytes: number, path: string): void {
  const bytes = readFileSync(join(DATA, 'events', name));
  const text = (name.endsWith('.gz') ? gunzipSync(bytes) : bytes).toString('latin1');
  const [start, end] = name.includes('.lhe')
    ? [text.indexOf('<event>'), text.indexOf('</LesHouchesEvents')]
    : [text.indexOf('\nE ') + 1, text.lastIndexOf('HepMC::')];
  writeFileSync(path, text.slice(0, start), 'latin1');
  while (statSync(path).size < 1e6 * megabytes) appendFileSync(path, text.slice(start, end), 'latin1');
  appendFileSync(path, text.slice(end), 'latin1');
}

function reading(): void {
  const folder = mkdtempSync(join(tmpdir(), 'gridfold-events-'));
  const path = join(folder, 'events');
  const probe = (name: string, megabytes: number): { speed: number; resident: number } => {
    enlarged(name, megabytes, path);
    return JSON.parse(execFileSync(process.execPath, ['bench/dist/events-probe.js', path], { encoding: 'utf8' }));
  };
  try {
    const names = [
      'madgraph5-3.5.8-pp_to_jj.lhe.gz',
      'madgraph-2.2.1-Z-ckkwl.lhe.gz',
      'pp-hepmc2.hepmc.gz',
      'ppbar-asciiv3.hepmc3',
    ];
    const rows = names.map((name) => {
      const [small, large] = [probe(name, 100), probe(name, 400)];
      const memory = [small, large].map(({ resident }) => `${(resident / 1e6).toFixed(0)} MB`);
      return [name, large.speed.toFixed(0), verdict(large.speed, 50), ...memory];
    });
    printTable('Reading unzipped events', ['events of', 'MB/s', 'target', 'memory for 100 MB', 'for 400 MB'], rows);
  } finally {
    rmSync(folder, { recursive: true });
  }
}

export function run(): void {
  oneEvent();
  reading();
}
