import { solveForAbundance } from '../../convolve/relic/solve-for.js';
import { abundanceAt, pointWith } from '../../convolve/relic/target.js';
import { freezeInOfWeights, relicOfWeights } from '../../convolve/relic/thermal-weights.js';
import { THERMAL_TABLE } from '../../schemas/relic-tables.js';
import { invalidArgument } from '../../src/errors.js';
import type { Table } from '../../src/grid/table.js';
import { compileExpression } from '../../src/numerics/expression/compile.js';
import { equilibriumChecks, thermalRates, warnOfLooseSectors } from '../../src/relic/abundance/inspect.js';
import { relicOfCrossSection } from '../../src/relic/abundance/relic.js';
import type { Abundance } from '../../src/relic/abundance/result.js';
import { ModelPoint } from '../../src/relic/model/point.js';
import { brief } from '../../src/wording.js';
import { plotFile } from '../output/plot-file.js';
import { type Column, type Formats, printResult } from '../output/table.js';
import type { Terminal } from '../output/terminal.js';
import { type AbundanceFlags, refuseFlags } from './flags.js';
import {
  cosmologyOf,
  FILLING_FLAGS,
  FREEZE_IN_FLAGS,
  FREEZE_OUT_FLAGS,
  pointOf,
  rateOptionsOf,
  requestOf,
  solveOptionsOf,
  tableAt,
} from './request.js';

interface Flags extends AbundanceFlags, Formats {
  readonly mass?: number;
  readonly states?: number;
  readonly sigmaV?: string;
  readonly semi?: string;
  readonly sigma?: string;
  readonly history?: boolean;
  readonly rates?: number;
  readonly plot?: string;
  readonly force?: boolean;
}

/** The table for people leaves out the channels below this share. */
const LEAST_SHARE = 1e-3;
const percent = (share: number): string => (100 * share).toFixed(1);

function ofCrossSection(table: Table | undefined, flags: Flags, terminal: Terminal): Abundance {
  const { mass, states, sigmaV, semi, sigma, freezeIn } = flags;
  if (mass === undefined || (table ? sigma : sigmaV) === undefined) {
    throw invalidArgument(
      table
        ? 'A table of thermal weights needs --mass and --sigma.'
        : 'Give a model, as in "gridfold relic singlet", or --mass and --sigma-v.',
    );
  }
  refuseFlags(
    flags,
    ['par', 'set', 'pin', 'offShell', 'solve', 'omega', 'rates', 'sommerfeld', ...FILLING_FLAGS, ...FREEZE_IN_FLAGS],
    'needs a model',
  );
  if (table === undefined) {
    refuseFlags(flags, ['sigma', 'freezeIn'], 'needs a model or a table of thermal weights');
    const [annihilation, semiAnnihilation] = [sigmaV, semi].map((text) => {
      const formula = text === undefined ? undefined : compileExpression(text, ['T', 'm', 'x']);
      return formula && ((temperature: number): number => formula(temperature, mass, mass / temperature));
    });
    return relicOfCrossSection(
      { mass, states, annihilation: annihilation as (temperature: number) => number, semiAnnihilation },
      solveOptionsOf(flags, terminal),
    );
  }
  refuseFlags(flags, ['sigmaV', 'semi'], 'is a thermal average already, and needs no table');
  const formula = compileExpression(sigma as string, ['s', 'm', 'v']);
  const darkMatter = {
    mass,
    states,
    crossSection: (sqrtS: number): number =>
      formula(sqrtS * sqrtS, mass, (2 * Math.sqrt((sqrtS - 2 * mass) * (sqrtS + 2 * mass))) / sqrtS),
  };
  if (freezeIn === undefined) return relicOfWeights(table, darkMatter, solveOptionsOf(flags, terminal));
  refuseFlags(flags, FREEZE_OUT_FLAGS, 'does not go with --freeze-in');
  return freezeInOfWeights(table, darkMatter, {
    ...cosmologyOf(flags),
    reheatingTemperature: freezeIn,
    onWarning: terminal.warn,
  });
}

function printRates(model: string, temperature: number, flags: Flags, terminal: Terminal): void {
  refuseFlags(
    flags,
    ['inflaton', 'start', 'endTemperature', 'asymmetry', 'approximate', 'omega', ...FREEZE_IN_FLAGS],
    'does not go with --rates',
  );
  const options = rateOptionsOf(flags, terminal);
  const point = pointOf(model, flags, terminal);
  const [rates, checks] = [thermalRates(point, temperature, options), equilibriumChecks(point, temperature, options)];
  const remarks = [
    `T = ${temperature} GeV: g_eff = ${brief(rates.gEff)}, h_eff = ${brief(rates.hEff)}, H = ${brief(rates.hubble)} GeV; equilibrium yields ${rates.equilibrium.map((value) => brief(value)).join(', ')}`,
    ...checks.map(
      ({ sector, particles, rateOverHubble }) =>
        `sector ${sector}: ${particles.join(', ')} converts at ${brief(rateOverHubble, 3)} times the expansion rate`,
    ),
  ];
  const { classes } = rates;
  printResult(terminal, flags, { ...rates, checks }, remarks, [
    { title: 'class', cells: classes.map(({ name }) => name) },
    { title: 'rate', cells: classes.map(({ value }) => value), format: (value) => value.toPrecision(4) },
    { title: 'unit', cells: classes.map(({ unit }) => unit) },
    { title: 'largest channel', cells: classes.map(({ channels }) => channels[0]?.channel ?? '') },
    {
      title: 'share [%]',
      cells: classes.map(({ channels }) => 100 * (channels[0]?.share ?? 0)),
      format: (value) => value.toFixed(1),
    },
  ]);
}

function remarksOf({ omegaH2, sectors, asymmetry, reheating }: Abundance): string[] {
  return [
    `Omega h^2 = ${omegaH2.toPrecision(4)}`,
    ...sectors.map(({ particle, mass, yield: last, xF, fraction, sector }) => {
      const facts = [
        `${particle} of ${brief(mass, 7)} GeV`,
        `Y = ${brief(last)}`,
        ...(xF === null ? [] : [`x_f = ${xF.toFixed(2)}`]),
      ];
      return sectors.length > 1
        ? `sector ${sector}: ${facts.join(', ')}, ${percent(fraction)} % of the total`
        : facts.join(', ');
    }),
    ...(asymmetry === undefined ? [] : [`asymmetry (n - nbar) / (n + nbar) = ${brief(asymmetry)}`]),
    ...(reheating === undefined
      ? []
      : [
          `reheating at ${brief(reheating.temperature)} GeV, after a highest temperature of ${brief(reheating.highestTemperature)} GeV`,
        ]),
  ];
}

function columnsOf({ omegaH2, xF, sectors, channels, evolution }: Abundance, flags: Flags): Column[] {
  const format = (value: number): string => value.toExponential(4);
  if (flags.history) {
    const yields = sectors.flatMap(({ particle }, k) => [
      { title: `Y ${particle}`, cells: evolution.yields[k], format },
      { title: `Y_eq ${particle}`, cells: evolution.equilibrium[k], format },
    ]);
    return [{ title: 'T [GeV]', cells: evolution.temperature, format }, ...yields];
  }
  if (flags.csv) {
    const rows = channels.length > 0 ? channels : [{ channel: '', share: '' }];
    const same = (title: string, value: number | null): Column => ({ title, cells: rows.map(() => value ?? '') });
    return [
      same('omegaH2', omegaH2),
      same('xF', xF),
      { title: 'channel', cells: rows.map(({ channel }) => channel) },
      { title: 'share', cells: rows.map(({ share }) => share) },
    ];
  }
  const shown = channels.filter(({ share }) => share >= LEAST_SHARE);
  return [
    { title: 'channel', cells: shown.map(({ channel }) => channel) },
    { title: 'share [%]', cells: shown.map(({ share }) => share), format: percent },
  ];
}

export async function printRelic(model: string | undefined, flags: Flags, terminal: Terminal): Promise<void> {
  const draw = flags.plot === undefined ? undefined : plotFile(flags.plot, flags.force);
  const table = model === undefined ? undefined : await tableAt(model);
  let abundance: Abundance;
  let solved: { name: string; value: number } | undefined;
  if (model === undefined || table?.kind === THERMAL_TABLE) abundance = ofCrossSection(table, flags, terminal);
  else {
    refuseFlags(
      flags,
      ['mass', 'states', 'sigmaV', 'semi', 'sigma'],
      'stands in for a model. Change a model with --set',
    );
    if (table !== undefined) refuseFlags(flags, ['rates'], 'needs the model');
    if (flags.rates !== undefined) return printRates(model, flags.rates, flags, terminal);
    const { target, options, goal } = requestOf(model, table, flags, terminal);
    const solution = goal && solveForAbundance(target, goal, options);
    abundance = solution?.abundance ?? abundanceAt(target, options);
    if (target instanceof ModelPoint && flags.freezeIn === undefined) {
      warnOfLooseSectors(
        solution ? pointWith(target, { [solution.name]: solution.value }) : target,
        abundance,
        rateOptionsOf(flags, terminal),
      );
    }
    solved = solution && { name: solution.name, value: solution.value };
  }
  const remarks = [...(solved ? [`${solved.name} = ${brief(solved.value, 5)}`] : []), ...remarksOf(abundance)];
  if (draw)
    await draw(
      await (await import('../../convolve/relic/plots.js')).plotAbundance(
        abundance,
        `Ω h² = ${abundance.omegaH2.toPrecision(4)}`,
      ),
    );
  const { omegaH2, xF, ...rest } = abundance;
  const columns = columnsOf(abundance, flags);
  if (solved && flags.csv && !flags.history)
    columns.unshift({ title: solved.name, cells: columns[0].cells.map(() => solved.value) });
  printResult(terminal, flags, { omegaH2, xF, solved, ...rest }, remarks, columns);
}
