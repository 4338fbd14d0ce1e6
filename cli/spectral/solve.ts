import {
  isLaplaceCard,
  readSolution,
  type SolvedCard,
  solveCard,
  writeSolution,
} from '../../convolve/spectral/files.js';
import { plotSolution, pointsToShow } from '../../convolve/spectral/plot.js';
import type { LaplaceSettings, MethodSettings, SolveResult } from '../../schemas/spectral.js';
import { invalidArgument } from '../../src/errors.js';
import { readLaplaceData } from '../../src/formats/spectral/laplace-data.js';
import { withoutUndefined } from '../../src/options.js';
import { invertLaplace } from '../../src/spectral/laplace.js';
import { limitText } from '../../src/spectral/stored.js';
import { brief, counted } from '../../src/wording.js';
import { plotFile } from '../output/plot-file.js';
import { type Column, type Formats, plain, printResult } from '../output/table.js';
import type { Terminal } from '../output/terminal.js';
import { checkOutput } from '../output-file.js';

export interface SolveFlags
  extends Formats,
    Pick<MethodSettings, 'basis' | 'map' | 'scale' | 'degree'>,
    Pick<LaplaceSettings, 'method' | 'lambda'> {
  readonly set?: Record<string, number>;
  readonly tolerance?: number;
  readonly at?: number[];
  readonly points?: number;
  readonly derivatives?: number;
  readonly integral?: boolean;
  readonly zeros?: boolean;
  readonly plot?: string;
  readonly output?: string;
  readonly force?: boolean;
}

const FLAGS_OF = {
  equation: ['set', 'tolerance', 'basis', 'map', 'scale', 'degree'],
  laplace: ['method', 'lambda'],
} as const;
const MOST_POINTS = 100_000;

async function solveFile(
  file: string,
  flags: SolveFlags,
  terminal: Terminal,
): Promise<[SolveResult['kind'], SolvedCard]> {
  const isCard = /\.(ya?ml|json)$/i.test(file);
  const kind = /\.(arrow|parquet)$/i.test(file) ? 'stored' : isCard && !isLaplaceCard(file) ? 'equation' : 'laplace';
  for (const other of ['equation', 'laplace'] as const) {
    const stray = FLAGS_OF[other].find((name) => other !== kind && flags[name] !== undefined);
    if (stray)
      throw invalidArgument(
        `--${stray} serves ${other === 'laplace' ? 'Laplace data' : 'the card of an equation'}, which ${file} is not.`,
      );
  }
  if (kind === 'stored') return [kind, { u: await readSolution(file), names: ['u', 'x'] }];
  const { basis, map, scale, degree, method, lambda, tolerance, set } = flags;
  const [chosen, laplace] = [withoutUndefined({ basis, map, scale, degree }), withoutUndefined({ method, lambda })];
  const problem = { tolerance, parameters: set, method: Object.keys(chosen).length > 0 ? chosen : undefined };
  if (isCard) return [kind, solveCard(file, { problem, laplace, onWarning: terminal.warn })];
  const inverse = invertLaplace(readLaplaceData(file), laplace);
  return [kind, { u: inverse.f, names: ['f', 't'], inverse }];
}

function remarksOf(
  { title }: SolvedCard,
  { pieces, error, fit, firstZero, zeros, integral, deviation }: SolveResult,
): string[] {
  const size = pieces.reduce((sum, { degree }) => sum + degree + 1, 0);
  const maps = [...new Set(pieces.map(({ map }) => map))].join(' and ');
  const series = `${size} ${pieces[0].basis} coefficients on ${counted(pieces.length, 'piece')}, ${maps} map`;
  const digits = (value: number): string => brief(value, 12);
  return [
    title,
    fit
      ? `${fit.method} method: lambda = ${brief(fit.lambda, 2)}, ${brief(fit.parameters, 3)} parameters fixed, noise of s g(s) ${brief(fit.noise, 2)}`
      : series + (error === undefined ? '' : `; estimated error ${brief(error, 2)} of the largest value`),
    fit && 'the column "noise" leaves out the bias of the smoothing, which is often larger',
    firstZero !== undefined && `first zero: ${digits(firstZero)}`,
    zeros && `zeros: ${zeros.map(digits).join(', ') || 'none'}`,
    integral !== undefined && `integral: ${digits(integral)}`,
    deviation !== undefined && `largest distance from the exact solution at these points: ${brief(deviation, 2)}`,
  ].filter((remark) => typeof remark === 'string');
}

export async function runSolve(file: string, flags: SolveFlags, terminal: Terminal): Promise<void> {
  const { points: count = 11, derivatives = 0 } = flags;
  if (count < 2 || count > MOST_POINTS || derivatives > 16)
    throw invalidArgument(`--points takes 2 to ${MOST_POINTS}, and --derivatives up to 16.`);
  const writePlot = flags.plot === undefined ? undefined : plotFile(flags.plot, flags.force);
  const writeOptions = flags.output === undefined ? undefined : checkOutput(flags.output, flags.force);
  const [kind, solved] = await solveFile(file, flags, terminal);
  const { u, names, exact, inverse, firstZero, title } = solved;
  const orders = Array.from({ length: derivatives }, (_, k) => k + 1);
  const regular = (x: number): boolean => Number.isFinite(u.space.value(u.coefficients, x, u.order + derivatives));
  const places = flags.at ?? (flags.points ? undefined : solved.at) ?? pointsToShow(u, count).filter(regular);
  const finite = (value?: number): number | undefined => (Number.isFinite(value) ? value : undefined);
  const points = places.map((x) => ({
    x,
    value: u.at(x),
    derivatives: derivatives > 0 ? orders.map((k) => u.at(x, k)) : undefined,
    noise: inverse?.deviation(x),
    exact: finite(exact?.(x)),
  }));
  const result: SolveResult = {
    kind,
    domain: [limitText(u.domain[0]), limitText(u.domain[1])],
    error: u.error,
    deviation:
      exact && points.reduce((most, point) => Math.max(most, Math.abs(point.value - (point.exact ?? point.value))), 0),
    pieces: u.space.settings.map(({ low, high, degree, family, map }) => ({
      low: limitText(low),
      high: limitText(high),
      degree,
      basis: family.basis,
      map: map.name,
    })),
    fit: inverse && {
      method: inverse.method,
      lambda: inverse.lambda,
      parameters: inverse.parameters,
      noise: inverse.noise,
    },
    firstZero,
    zeros: flags.zeros ? u.zeros() : undefined,
    integral: flags.integral ? u.integral() : undefined,
    points,
  };
  if (flags.output !== undefined)
    await writeSolution(u, flags.output, { ...writeOptions, metadata: title ? { description: title } : {} });
  await writePlot?.(await plotSolution(u, { title, names, exact, band: inverse?.deviation }));
  const format = (value: number): string => value.toPrecision(inverse ? 4 : 12);
  const columns: Column[] = [
    { title: names[1], cells: places, format: plain },
    { title: names[0], cells: points.map(({ value }) => value), format },
    ...orders.map((k) => ({
      title: `${names[0]}${k}`,
      cells: points.map((point) => point.derivatives?.[k - 1] ?? ''),
      format,
    })),
    ...(['noise', 'exact'] as const)
      .filter((key) => points.some((point) => point[key] !== undefined))
      .map((key) => ({ title: key, cells: points.map((point) => point[key] ?? ''), format, right: true })),
  ];
  printResult(terminal, flags, result, remarksOf(solved, result), columns);
}
