import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import * as dark from 'gridfold/relic';
import { DATA } from '../data.js';
import { printTable } from '../report.js';
import { duration, sink, time } from '../timing.js';

/** Seconds. */
const AIMS = { report: 3, table: 2e-5 };
const REPEATS = 5;

/** A job with its aim, from a table and directly. `call` varies the input, so that no result is reused. */
type Job = [string, number | undefined, (call: number) => ArrayLike<number>, (call: number) => ArrayLike<number>];

const verdict = (seconds: number, aim?: number): string =>
  aim === undefined ? '' : `${duration(aim)}, ${seconds <= aim ? 'met' : 'MISSED'}`;

function wholeReport(): void {
  const model = join(DATA, 'relic', 'models', 'IDM');
  const args = ['dist/cli.js', 'signals', model, '--par', join(model, 'data1.par'), '--data', join(DATA, 'relic')];
  const virtual = ['--set', 'MHX=72,laL=0.005,MH3=200,MHC=200'];
  const rows = [[], ['--collider', '13600'], virtual].map((more) => {
    const runs = Array.from({ length: REPEATS }, () => {
      const start = performance.now();
      execFileSync(process.execPath, [...args, ...more], { stdio: 'ignore' });
      return (performance.now() - start) / 1e3;
    });
    const best = Math.min(...runs);
    return [['IDM, all tables', ...more].join(' '), duration(best), verdict(best, AIMS.report)];
  });
  printTable('A report, as a whole process', ['job', 'time', 'aim'], rows);
}

function jobs(): Job[] {
  const edges = Array.from({ length: 21 }, (_, k) => 2 + 2 * k);
  const wimp = dark.scattererOf({ mass: 100, siProton: 1e-9, siNeutron: 1e-9, sdNeutron: 1e-5 });
  const speeds = [220, 233].map((rotation) => ({ velocities: dark.velocitiesOf({ rotation }) }));
  const recoils = dark.fillRecoilTable({ target: 'Xe', masses: [100], edges });
  const haloAt = (call: number): dark.Halo => dark.haloOf({ radius: 20 + 1e-6 * (call % 1000) });
  const halos = [0, 1].map(haloAt);
  const sight = (name: string, region: dark.SkyRegion): Job => {
    const table = dark.fillLineOfSightTable({ regions: [region] });
    return [
      name,
      AIMS.table,
      (call) => dark.jFactorsOfTable(table, halos[call % 2]),
      (call) => [dark.jFactor(halos[call % 2], region)],
    ];
  };
  const energies = [1, 2, 5, 10, 20, 50];
  const greens = dark.fillPropagationTable({ energies });
  const spectra = dark.readSpectra(join(DATA, 'relic', 'spectra', 'PPPC_positrons.dat.gz'));
  const sources = [100, 300].map((mass) => ({
    mass,
    sigmaV: 3e-26,
    spectrum: dark.annihilationSpectrum(spectra, 'b', mass),
  }));
  return [
    [
      'recoils in xenon, 20 bins, another halo',
      AIMS.table,
      (call) => dark.recoilOfTable(recoils, wimp, speeds[call % 2]),
      (call) => dark.recoilSpectrum(wimp, 'Xe', speeds[call % 2]).binned(edges),
    ],
    sight('J of a cone of 10 degrees', dark.regionInDegrees({ cone: 10 })),
    sight('J of one direction', { angle: 1 }),
    [
      'positrons at 6 energies',
      undefined,
      (call) => dark.positronsOfTable(greens, sources[call % 2]),
      (call) => dark.positronFlux(sources[call % 2], energies),
    ],
    [
      'antiprotons at 6 energies',
      undefined,
      (call) => dark.antiprotonsOfTable(greens, sources[call % 2]),
      (call) => dark.antiprotonFlux(sources[call % 2], energies),
    ],
  ];
}

export function run(): void {
  wholeReport();
  const rows = jobs().map(([job, aim, stored, direct]) => {
    const [fast, slow] = [stored, direct].map(
      (action) =>
        time((call) => {
          sink[0] = action(call)[0];
        }).seconds,
    );
    const want = direct(0);
    const error = Math.max(...Array.from(stored(0), (value, k) => Math.abs(value / want[k] - 1)));
    return [job, duration(fast), duration(slow), (slow / fast).toFixed(1), verdict(fast, aim), error.toExponential(0)];
  });
  printTable('From a table', ['job', 'table', 'direct', 'ratio', 'aim', 'difference'], rows);
}

export const needsData = true;
