import { GridfoldError, invalidArgument } from '../../src/errors.js';
import { formatSlha, type SlhaCrossSection } from '../../src/formats/slha/write.js';
import { Divergence } from '../../src/relic/amplitudes/angles.js';
import { crossSection, decays } from '../../src/relic/amplitudes/observables.js';
import { type Process, parseProcess, processesFrom } from '../../src/relic/amplitudes/process.js';
import { slhaOf } from '../../src/relic/amplitudes/slha.js';
import type { Gauge } from '../../src/relic/amplitudes/trace.js';
import { widthsAt } from '../../src/relic/amplitudes/widths.js';
import type { ModelPoint } from '../../src/relic/model/point.js';
import { checkWritable, writeAtomically } from '../../src/store/atomic-write.js';
import { brief, counted } from '../../src/wording.js';
import { type Column, type Formats, plain, printResult, tableLines } from '../output/table.js';
import type { Terminal } from '../output/terminal.js';
import { type ModelFlags, namesArgument, refuseFlags } from './flags.js';
import { pointOf } from './request.js';

interface Flags extends ModelFlags, Formats {
  readonly parameters?: boolean;
  readonly decays?: string[] | true;
  readonly process?: string;
  readonly sqrtS?: number[];
  readonly cos?: [number, number];
  readonly scale?: number;
  readonly gauge?: Gauge;
  readonly writeSlha?: string;
  readonly force?: boolean;
}

const short = (value: number): string => brief(value, 7);

/** A column for each named key of some records. */
function columnsOf<Row>(
  rows: readonly Row[],
  titles: { readonly [Key in keyof Row]?: string },
  format = short,
): Column[] {
  return Object.entries(titles).map(([key, title]) => ({
    title: String(title),
    cells: rows.map((row) => (row[key as keyof Row] as number | string | null) ?? ''),
    format,
  }));
}

function particlesOf(point: ModelPoint, offShell: boolean): Record<string, number | string | null>[] {
  return point.model.particles
    .filter(({ isAnti }) => !isAnti)
    .map((field) => {
      const { name, slot } = field.width;
      return {
        name: field.name,
        antiparticle: field.anti.name,
        pdg: field.pdg,
        spin: field.spin2 / 2,
        colour: field.colour,
        charge: field.charge3 === undefined ? null : field.charge3 / 3,
        sector: field.sector,
        mass: point.signedMass(field),
        width: widthsAt(point, offShell).inPropagator(field),
        widthFrom:
          name === undefined
            ? 'none'
            : Object.hasOwn(point.pin, name)
              ? 'pinned'
              : slot === undefined
                ? 'computed'
                : 'given',
        title: field.title,
      };
    });
}

function quantitiesOf(point: ModelPoint, terminal: Terminal): Record<string, number | string | null>[] {
  const { slots } = point.model;
  return Array.from(slots.named, ([name, slot]) => {
    const { kind, text, comment } = slots.list[slot];
    const about = { kind: Object.hasOwn(point.pin, name) ? 'pinned' : kind, comment: comment || text || '' };
    try {
      const { re, im } = point.complex(slot);
      return { name, value: re, imaginary: im === 0 ? null : im, ...about };
    } catch (error) {
      if (!(error instanceof GridfoldError)) throw error;
      terminal.warn({ code: 'FAILED_POINT', message: error.message });
      return { name, value: null, imaginary: null, ...about };
    }
  });
}

function printOverview(point: ModelPoint, flags: Flags, terminal: Terminal): void {
  const { name, vertices } = point.model;
  const parameters = quantitiesOf(point, terminal);
  const imaginary = parameters.some((row) => row.imaginary !== null) ? { imaginary: 'imaginary part' } : {};
  const parameterColumns = columnsOf(
    parameters,
    { name: 'name', value: 'value', ...imaginary, kind: 'kind', comment: 'comment or formula' },
    plain,
  );
  if (flags.parameters) {
    printResult(terminal, flags, { model: name, parameters }, [name], parameterColumns);
    return;
  }
  const particles = particlesOf(point, flags.offShell);
  const titles = {
    name: 'particle',
    antiparticle: 'anti',
    pdg: 'PDG',
    spin: 'spin',
    colour: 'colour',
    charge: 'charge',
    sector: 'sector',
    mass: 'mass [GeV]',
    width: 'width [GeV]',
    widthFrom: 'width is',
    title: 'name',
  };
  const remark = `${name}: ${counted(particles.length, 'particle')}, ${vertices.list.length} vertices`;
  printResult(
    terminal,
    flags,
    { model: name, particles, parameters },
    [remark],
    columnsOf(particles, titles, (value) => (Number.isInteger(value) ? String(value) : brief(value, 6))),
  );
  if (!flags.json && !flags.csv) terminal.print(['', ...tableLines(parameterColumns)]);
}

function printDecays(point: ModelPoint, names: string[] | true, flags: Flags, terminal: Terminal): void {
  const { particles, name: model } = point.model;
  const wanted =
    names === true
      ? particles
          .filter(({ isAnti, width, sector }) => !isAnti && (width.name !== undefined || sector > 0))
          .map(({ name }) => name)
      : names;
  const all = wanted.map((name) => decays(point, name, { offShell: flags.offShell }));
  const rows = all.flatMap(({ particle, width: total, channels }) =>
    (channels.length > 0 ? channels : [{ products: ['none open'], width: 0, branching: null }]).map(
      ({ products, width, branching }) => ({ particle, total, products: products.join(','), width, branching }),
    ),
  );
  const titles = {
    particle: 'particle',
    total: 'total width [GeV]',
    products: 'decay',
    width: 'width [GeV]',
    branching: 'branching ratio',
  };
  printResult(
    terminal,
    flags,
    { model, decays: all },
    [`${model}: computed decays`],
    columnsOf(rows, titles, (value) => brief(value, 5)),
  );
}

function processesOf({ model }: ModelPoint, text: string): readonly Process[] {
  const [, first] = /^(.*)->\s*\*\s*$/.exec(text) ?? [];
  if (first === undefined) return [parseProcess(model, text)];
  const incoming = namesArgument(first).map((name) => model.particle(name));
  if (incoming.length !== 2) throw invalidArgument(`A collision has two incoming particles, not ${incoming.length}.`);
  return processesFrom(model, incoming, 2);
}

function printCrossSections(point: ModelPoint, text: string, flags: Flags, terminal: Terminal): SlhaCrossSection[] {
  const { sqrtS: energies, cos: cosTheta, scale, gauge, offShell } = flags;
  const processes = processesOf(point, text);
  if (processes[0]?.incoming.length === 1)
    throw invalidArgument(`${processes[0].name} is a decay. See it with --decays ${processes[0].incoming[0].name}.`);
  if (energies === undefined) throw invalidArgument('--process needs --sqrt-s.');
  const rows = processes.flatMap((process) =>
    energies.flatMap((sqrtS) => {
      try {
        return [
          { process, sqrtS, picobarn: crossSection(point, process.name, sqrtS, { cosTheta, scale, gauge, offShell }) },
        ];
      } catch (error) {
        // Among many processes, one that diverges leaves the others standing.
        if (processes.length === 1 || !(error instanceof Divergence)) throw error;
        terminal.warn({ code: 'FAILED_POINT', message: error.message });
        return [];
      }
    }),
  );
  const crossSections = rows.map((row) => ({ ...row, process: row.process.name }));
  const remark = `${point.model.name}: tree-level cross sections${cosTheta ? ` for ${cosTheta[0]} < cos(theta) < ${cosTheta[1]}` : ''}`;
  const columns = columnsOf(crossSections, { process: 'process', sqrtS: 'sqrt(s) [GeV]', picobarn: 'sigma [pb]' });
  printResult(
    terminal,
    flags,
    { model: point.model.name, cosTheta: cosTheta ?? [-1, 1], crossSections },
    [remark],
    columns,
  );
  return rows.map(({ process: { incoming, outgoing, name }, ...rest }) => ({
    ...rest,
    incoming: incoming.map(({ pdg }) => pdg),
    outgoing: outgoing.map(({ pdg }) => pdg),
    comment: name,
  }));
}

export async function printModel(model: string, flags: Flags, terminal: Terminal): Promise<void> {
  const { writeSlha, force: overwrite = false, offShell } = flags;
  if (writeSlha !== undefined) checkWritable(writeSlha, { overwrite });
  if (flags.process === undefined) refuseFlags(flags, ['sqrtS', 'cos', 'scale', 'gauge'], 'needs --process');
  const point = pointOf(model, flags, terminal);
  let crossSections: SlhaCrossSection[] = [];
  if (flags.process !== undefined) crossSections = printCrossSections(point, flags.process, flags, terminal);
  else if (flags.decays !== undefined) printDecays(point, flags.decays, flags, terminal);
  else printOverview(point, flags, terminal);
  if (writeSlha === undefined) return;
  const text = formatSlha(slhaOf(point, { offShell }), crossSections);
  await writeAtomically(writeSlha, (sink) => sink(Buffer.from(text)), { overwrite });
}
