import { signalColumns } from '../../convolve/relic/signals/columns.js';
import { signals } from '../../convolve/relic/signals/report.js';
import { sectionsOf } from '../../convolve/relic/signals/sections.js';
import type { SignalOptions } from '../../convolve/relic/signals/setting.js';
import type { GivenDarkMatter } from '../../convolve/relic/signals/subject.js';
import { solveForAbundance } from '../../convolve/relic/solve-for.js';
import { abundanceAt, pointWith } from '../../convolve/relic/target.js';
import type { LimitCurve } from '../../schemas/signal-data.js';
import type { SignalReport } from '../../schemas/signals.js';
import { invalidArgument } from '../../src/errors.js';
import type { Table } from '../../src/grid/table.js';
import { warnOfLooseSectors } from '../../src/relic/abundance/inspect.js';
import type { ModelPoint } from '../../src/relic/model/point.js';
import { logSpaced } from '../../src/relic/signals/curve.js';
import { exclusionCurve } from '../../src/relic/signals/direct/experiment.js';
import { velocitiesOf } from '../../src/relic/signals/direct/velocities.js';
import { checkWritable, writeAtomically } from '../../src/store/atomic-write.js';
import { brief } from '../../src/wording.js';
import { type Column, csvLines, type Formats, tableLines } from '../output/table.js';
import { printable, type Terminal } from '../output/terminal.js';
import { type AbundanceFlags, refuseFlags } from './flags.js';
import { FREEZE_IN_FLAGS, FREEZE_OUT_FLAGS, hookOf, rateOptionsOf, requestOf, tableAt } from './request.js';
import type { SignalFlags } from './signal-flags.js';
import { signalOptionsOf } from './signal-request.js';

interface Flags extends AbundanceFlags, SignalFlags, Formats {
  readonly mass?: number;
  readonly si?: number[];
  readonly sd?: number[];
  readonly mediatorMass?: number;
  readonly sigmaV?: number;
  readonly lifetime?: number;
  readonly channel?: Record<string, number>;
  readonly table?: string[];
  readonly html?: string;
  readonly force?: boolean;
}

const ABUNDANCE_FLAGS = [
  ...FREEZE_IN_FLAGS,
  ...FREEZE_OUT_FLAGS.filter((flag) => flag !== 'sommerfeld'),
  'dof',
  'hubble',
  'endTemperature',
  'feeble',
  'tolerance',
  'freezeIn',
  'solve',
  'omega',
] as const;
const MODEL_FLAGS = [
  'par',
  'set',
  'pin',
  'slha',
  'slhaWidths',
  'offShell',
  'sommerfeld',
  'fraction',
  'rescale',
  'sigmaTerms',
  'qcd',
  'velocity',
  'collider',
] as const;

function givenDarkMatter(flags: Flags): GivenDarkMatter {
  const { mass, si = [0], sd = [0], mediatorMass, sigmaV, lifetime, channel: channels } = flags;
  if (mass === undefined)
    throw invalidArgument('Give a model, as in "gridfold signals singlet", or --mass and cross sections.');
  refuseFlags(flags, [...ABUNDANCE_FLAGS, ...MODEL_FLAGS], 'needs a model');
  if (si.length > 2 || sd.length > 2)
    throw invalidArgument('--si and --sd take one cross section, or those of the proton and of the neutron.');
  const crossSections = { siProton: si[0], siNeutron: si.at(-1), sdProton: sd[0], sdNeutron: sd.at(-1) };
  return { mass, ...crossSections, mediatorMass, sigmaV, lifetime, channels };
}

async function ofModel(model: string, flags: Flags, given: SignalOptions, terminal: Terminal): Promise<SignalReport> {
  refuseFlags(
    flags,
    ['mass', 'si', 'sd', 'mediatorMass', 'sigmaV', 'lifetime', 'channel'],
    'stands in for a model. Change a model with --set',
  );
  if (flags.fraction !== undefined)
    refuseFlags(flags, ABUNDANCE_FLAGS, 'serves the relic abundance, which --fraction replaces');
  if ((await tableAt(model)) !== undefined)
    throw invalidArgument(`${model} is a table. Give the model, and a table of signals with --table.`);
  const { target, options, goal } = requestOf(model, undefined, flags, terminal);
  const solution = goal && solveForAbundance(target, goal, options);
  const point = pointWith(target as ModelPoint, solution ? { [solution.name]: solution.value } : {});
  const abundance = flags.fraction ? undefined : (solution?.abundance ?? abundanceAt(point, options));
  if (abundance !== undefined && flags.freezeIn === undefined)
    warnOfLooseSectors(point, abundance, rateOptionsOf(flags, terminal));
  const { omegaH2, ...rest } = signals(point, {
    ...given,
    abundance,
    offShell: flags.offShell,
    crossSection: hookOf(flags),
  });
  return { omegaH2, solved: solution && { name: solution.name, value: solution.value }, ...rest };
}

function textOf(report: SignalReport): string[] {
  return sectionsOf(report).flatMap(({ heading, remarks, titles, rows }, k) => {
    const columns = titles.map(
      (title, c): Column => ({ title, cells: rows.map((row) => row[c]), format: (value) => brief(value) }),
    );
    return [
      ...(k > 0 ? [''] : []),
      `## ${heading}`,
      ...remarks.map((remark) => `# ${printable(remark)}`),
      ...(rows.length > 0 ? tableLines(columns) : []),
    ];
  });
}

/** The published curves, and those of the user's experiments. */
function curvesOf({ data, experiments = [], velocities, fermi }: SignalOptions): LimitCurve[] {
  // At the density of the published curves. The report has given any warning already.
  const options = { velocities: velocitiesOf(velocities, () => {}), fermi, shellModels: data?.shellModels };
  const own = experiments.map((experiment) => exclusionCurve(experiment, logSpaced(1, 1e4, 41), 'SI', options));
  return [...(data?.limits ?? []), ...own];
}

export async function printSignals(model: string | undefined, flags: Flags, terminal: Terminal): Promise<void> {
  const { html, force: overwrite = false } = flags;
  if (html !== undefined && !/\.html?$/i.test(html))
    throw invalidArgument(`${html}: end the name of the page in .html.`);
  if (html !== undefined) checkWritable(html, { overwrite });
  const tables: Table[] = [];
  for (const path of flags.table ?? []) tables.push(await (await import('../../src/formats/files.js')).readTable(path));
  const options = { ...(await signalOptionsOf(flags, terminal)), tables, onWarning: terminal.warn };
  const report =
    model === undefined ? signals(givenDarkMatter(flags), options) : await ofModel(model, flags, options, terminal);
  if (html !== undefined) {
    const { signalPage } = await import('../../convolve/relic/signals/page.js');
    const page = await signalPage(report, {
      title: `Dark-matter signals${model ? ` of ${model}` : ''}`,
      limits: curvesOf(options),
    });
    await writeAtomically(html, (sink) => sink(Buffer.from(page)), { overwrite });
  }
  for (const notice of report.notices) terminal.note(`notice: ${notice}`);
  if (flags.json) terminal.printJson(report);
  else if (!flags.csv) terminal.print(textOf(report));
  else {
    const { solved, omegaH2 } = report;
    const numbers = {
      ...(solved && { [solved.name]: solved.value }),
      ...(omegaH2 !== null && { omegaH2 }),
      ...signalColumns(report),
    };
    terminal.print(csvLines(Object.entries(numbers).map(([title, value]) => ({ title, cells: [value] }))));
  }
}
