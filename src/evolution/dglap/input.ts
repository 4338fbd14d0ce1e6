import { InputError, SettingError } from '../../errors.js';
import type { ConvolutionType } from '../../grid/grid.js';
import { GLUON, PHOTON } from '../../grid/partons.js';
import { measureOf } from '../../pdf/difference.js';
import { type ErrorMeasure, PARTONS } from '../../pdf/error-measure.js';
import type { Pdf } from '../../pdf/pdf.js';
import type { DensityType } from '../../qcd/splitting.js';
import type { WarningHandler } from '../../warnings.js';
import { brief, quote } from '../../wording.js';
import { laneCount, toLanes } from './basis.js';
import type { Densities } from './operator.js';
import { compileParameterisation, type Parameterisation } from './parameterisation.js';
import type { Theory } from './theory.js';
import type { NodeGrid } from './x-grid.js';

/** x f(x) at mu0: a function of the PDG id and x, a PDF that is taken at that scale, or formulas. */
export type EvolutionInput = ((pid: number, x: number) => number) | Pdf | Parameterisation;

export const CONVOLUTION_TYPE: Readonly<Record<DensityType, ConvolutionType>> = {
  unpolarised: 'pdf',
  helicity: 'polarised-pdf',
  transversity: 'polarised-pdf',
  'linear-gluon': 'polarised-pdf',
  'time-like': 'fragmentation',
};

/** Where an input is searched for partons that the evolution leaves out. */
const SEARCHED = [0.02, 0.3];

export function isPdf(input: unknown): input is Pdf {
  return typeof (input as Pdf | undefined)?.xfxQ2 === 'function';
}

export function measureFor(input: EvolutionInput | undefined): ErrorMeasure {
  return isPdf(input) ? measureOf(input) : 'each';
}

function densityFunction(input: EvolutionInput, q2: number): (pid: number, x: number) => number {
  if (typeof input === 'function') return input;
  if (isPdf(input)) return (pid, x) => input.xfxQ2(pid, x, q2);
  if (typeof input !== 'object' || input === null || 'member' in input) {
    throw new SettingError(
      ['input'],
      `must be a function of pid and x, a member of a set, or formulas, not ${quote(input)}`,
    );
  }
  const partonsAt = compileParameterisation(input);
  const partons = new Float64Array(13);
  let last = Number.NaN;
  return (pid, x) => {
    if (x !== last) partonsAt(x, partons);
    last = x;
    return partons[pid === GLUON ? 6 : pid + 6];
  };
}

/** The input of an evolution, checked, for any solver. */
export class Input {
  readonly measure: ErrorMeasure;
  private readonly density: (pid: number, x: number) => number;
  /** The places among the 13 partons of those that evolve. */
  private readonly active: readonly number[];

  constructor(
    readonly source: EvolutionInput,
    private readonly theory: Theory,
    onWarning: WarningHandler,
  ) {
    const { type, start } = theory;
    if (isPdf(source) && source.type !== undefined && source.type !== CONVOLUTION_TYPE[type]) {
      const message = `${source.name ?? 'The input'} is of the type ${source.type}, but the evolution is ${type}. Set its type.`;
      throw new InputError('PDF_MISMATCH', message);
    }
    this.density = densityFunction(source, start.q2);
    this.measure = measureFor(source);
    const evolves = (pid: number): boolean =>
      pid === GLUON ? type !== 'transversity' : type !== 'linear-gluon' && Math.abs(pid) <= start.nf;
    this.active = PARTONS.flatMap((pid, k) => (evolves(pid) ? [k] : []));
    const others = [...PARTONS.filter((pid) => !evolves(pid)), ...(isPdf(source) ? [PHOTON] : [])];
    // Some sets hold a floor of 1e-10 in place of zero.
    const dropped = others.filter((pid) => SEARCHED.some((x) => Math.abs(this.density(pid, x)) > 1e-9));
    if (dropped.length > 0) {
      const heavy = type !== 'linear-gluon' && dropped.some((pid) => Math.abs(pid) <= 6);
      const message =
        `The input has the partons ${dropped.join(', ')}, which this ${type} evolution from ${start.nf} flavours at ` +
        `${brief(Math.sqrt(start.q2))} GeV leaves out.${heavy ? ' Give it more flavours with inputFlavours or nf.' : ''}`;
      onWarning({ code: 'IGNORED_CONTENT', message });
    }
  }

  /** x f of one parton. */
  parton(pid: number, x: number): number {
    const value = this.density(pid, x);
    if (Number.isFinite(value)) return value;
    const message = `The input is ${quote(value)} for parton ${pid} at x = ${x}. It must be a finite number, and 0 for an absent parton.`;
    throw new InputError('NOT_FINITE', message);
  }

  /** Writes those of the 13 partons that evolve. */
  partons(x: number, out: Float64Array): void {
    for (const k of this.active) out[k] = this.parton(PARTONS[k], x);
  }

  /** On the nodes of a grid, or on as many other x. */
  densities<Grid extends NodeGrid>(grid: Grid, x = grid.x): Densities<Grid> {
    const { nf } = this.theory.start;
    const values = new Float64Array(laneCount(nf) * grid.stride);
    const partons = new Float64Array(13);
    for (let i = 0; i < x.length; i++) {
      this.partons(x[i], partons);
      toLanes(partons, nf, values, i, grid.stride);
    }
    return { grid, nf, values };
  }
}
