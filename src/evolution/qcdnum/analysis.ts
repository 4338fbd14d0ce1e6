import { GridfoldError, InputError, invalidArgument, SettingError, UnsupportedError } from '../../errors.js';
import type { Table } from '../../grid/table.js';
import { isMet, outsideLimits, rangeLimits } from '../../limits.js';
import { choiceSetting, positiveSetting } from '../../qcd/checks.js';
import type { SplittingPart } from '../../qcd/series.js';
import { emitWarning, type WarningHandler } from '../../warnings.js';
import { refuseUnknownKeys } from '../../wording.js';
import { kernelMatrix } from '../dglap/convolution.js';
import { type Theory, type TheorySettings, theoryOf } from '../dglap/theory.js';
import { HEAVY_QUARKS, type HeavyQuark } from '../dis/heavy.js';
import { type LinearForm, linearForm } from '../dis/scales.js';
import { heavyNote } from '../dis/settings.js';
import { GluonDensity, type PointOptions, QuarkDensity } from './density.js';
import type { NodeAxis, QcdnumGridSettings } from './grid.js';
import { evolveSector, type Leg, onNodes, SECTORS, type StartValues, slotTable, startOf } from './named.js';
import { Scheme, type SchemeSettings } from './scheme.js';
import { heavyFunction, lightFunction } from './structure.js';
import { analyticWeights, type HeavyMasses, Weights } from './weights.js';

/** `masses` are the thresholds of the densities. The defaults are those of QCDNUM16. */
export interface QcdnumSettings
  extends SchemeSettings,
    Partial<Pick<TheorySettings, 'alphas' | 'masses' | 'nf' | 'muR2OverMuF2'>> {
  readonly order?: 'LO' | 'NLO';
  /** Of the quarks in `heavy`. */
  readonly heavyMasses?: HeavyMasses;
  /** Stored weights. With another grid or mass they `fail` (the default), are passed over (`skip`), or `overwrite` ours. */
  readonly weights?: Table;
  readonly onMismatch?: 'fail' | 'skip' | 'overwrite';
  readonly onWarning?: WarningHandler;
}

export interface SingletAndGluon {
  readonly singlet: QuarkDensity<'singlet'>;
  readonly gluon: GluonDensity;
}

export interface FunctionOptions extends PointOptions {
  /** μF² = a Q² + b. */
  readonly muF2?: LinearForm;
}

const KEYS = new Set(
  'order alphas masses nf muR2OverMuF2 muR2Offset grid cuts heavyMasses weights onMismatch onWarning'.split(' '),
);
const LEG_KEYS = ['q02', 'q2Min', 'q2Max'];
const OPTION_KEYS = ['outside', 'muF2'];
const ALPHAS = { value: 0.18, mu: Math.sqrt(50), masses: { c: 1.5, b: 5, t: 188 } };

/** One set of settings and weights, which evolves the singlet and named non-singlets one at a time, as QCDNUM16 does. */
export class Qcdnum {
  readonly settings: QcdnumSettings;
  /** What was evolved, with its time in ms. */
  readonly log: { readonly density: string; readonly milliseconds: number }[] = [];
  private readonly scheme: Scheme;
  private readonly weights: Weights;

  constructor(given: QcdnumSettings) {
    refuseUnknownKeys(given, KEYS, 'Qcdnum');
    const { weights: table, order = 'NLO', alphas = ALPHAS, masses, nf = masses ? undefined : 4, muR2OverMuF2 } = given;
    const onMismatch = choiceSetting('onMismatch', given.onMismatch ?? 'fail', ['fail', 'skip', 'overwrite']);
    if (order !== 'LO' && order !== 'NLO') {
      throw new UnsupportedError(
        'UNSUPPORTED',
        `Named densities evolve at LO and NLO, not at ${order}. Use evolve with the method qcdnum.`,
      );
    }
    const { heavyMasses: storedMasses, ...storedGrid } = table?.settings ?? {};
    const taken =
      table !== undefined && onMismatch === 'overwrite'
        ? { grid: storedGrid as unknown as QcdnumGridSettings, heavyMasses: storedMasses as HeavyMasses }
        : {};
    this.settings = { ...given, order, alphas, nf, heavyMasses: { c: 1.5, b: 5, ...given.heavyMasses }, ...taken };
    for (const [quark, mass] of Object.entries(this.settings.heavyMasses ?? {}))
      positiveSetting(`heavyMasses.${choiceSetting('heavyMasses', quark, ['c', 'b'])}`, mass);
    this.scheme = new Scheme(
      theoryOf({ order, mu0: 1, alphas, masses, nf, muR2OverMuF2 }),
      this.settings,
      [],
      table !== undefined,
    );
    this.weights = new Weights(this.scheme, this.settings.heavyMasses ?? {});
    try {
      if (table !== undefined) this.weights.adopt(table);
    } catch (error) {
      if (!(onMismatch === 'skip' && error instanceof GridfoldError && error.code === 'SETTINGS_MISMATCH')) throw error;
      this.warn({ code: 'IGNORED_CONTENT', message: error.message.replace('Fill it anew.', 'It is passed over.') });
    }
  }

  /** The last node in x is 1. */
  get x(): NodeAxis {
    return this.scheme.grid.axis;
  }

  get q2(): NodeAxis {
    return this.scheme.q2;
  }

  get coupling(): Theory['coupling'] {
    return this.scheme.theory.coupling;
  }

  get counts(): Readonly<Scheme['counts']> {
    return { ...this.scheme.counts };
  }

  /** The flavours of the densities at a scale. */
  flavours(q2: number): number {
    return this.scheme.theory.flavours.at(q2);
  }

  singlet(leg: Leg & { readonly singlet: StartValues; readonly gluon: StartValues }): SingletAndGluon {
    const { scheme } = this;
    return this.timed('singlet and gluon', leg, ['singlet', 'gluon'], () => {
      const [start, range] = [
        Float64Array.of(...onNodes(scheme, 'singlet', leg.singlet), ...onNodes(scheme, 'gluon', leg.gluon)),
        scheme.allowed(leg),
      ];
      const values = evolveSector(scheme, SECTORS.singlet, start, startOf(scheme, leg.q02), scheme.stops(range));
      const table = slotTable(scheme, range, values, { plus: 0, singlet: 0, gluon: 1 });
      return { singlet: new QuarkDensity(table, 'singlet'), gluon: new GluonDensity(table) };
    });
  }

  /** A `valence` is a sum of q - q̄, and a `difference` one of q + q̄ whose factors add up to 0. The type picks the kernel. */
  nonSinglet(type: 'valence' | 'difference', leg: Leg & { readonly values: StartValues }): QuarkDensity<'non-singlet'> {
    const { scheme } = this;
    const slot = choiceSetting('type', type, ['valence', 'difference']) === 'valence' ? 'minus' : 'plus';
    return this.timed(type, leg, ['values'], () => {
      const range = scheme.allowed(leg);
      const values = evolveSector(
        scheme,
        SECTORS[slot],
        onNodes(scheme, 'values', leg.values),
        startOf(scheme, leg.q02),
        scheme.stops(range),
      );
      return new QuarkDensity(slotTable(scheme, range, values, { [slot]: 0 }), 'non-singlet');
    });
  }

  /** q + q̄ - Σ/nf of one flavour, with its jumps, over the singlet's range. For `c` or `b`, the quark starts from 0 at its threshold. */
  plus(
    { singlet }: SingletAndGluon,
    start: { readonly q02: number; readonly values: StartValues } | HeavyQuark,
  ): QuarkDensity<'non-singlet'> {
    const { scheme } = this;
    const { flavours } = scheme.theory;
    const { range, stops } = this.own(singlet);
    const share = (factor: number, q2: number, nf: number): Float64Array => {
      singlet.table.require(1, q2);
      return singlet.table
        .atStop(stops.find((stop) => stop.q2 === q2) ?? { q2, nf })
        .subarray(0, scheme.grid.stride)
        .map((value) => factor * value);
    };
    const jump = (from: number, to: number): Float64Array =>
      share(1 / from - 1 / to, flavours.threshold(Math.min(from, to)), from);
    return this.timed('plus', typeof start === 'object' ? start : {}, ['values'], () => {
      let values: Float64Array[];
      if (typeof start === 'object')
        values = evolveSector(
          scheme,
          SECTORS.plus,
          onNodes(scheme, 'values', start.values),
          startOf(scheme, start.q02),
          stops,
          jump,
        );
      else {
        const nf = HEAVY_QUARKS[choiceSetting('quark', start, ['c', 'b'])].pid;
        const [q2, above] = [flavours.threshold(nf - 1), stops.filter((stop) => stop.nf >= nf)];
        values = stops.filter((stop) => stop.nf < nf).map((stop) => share(-1 / stop.nf, stop.q2, stop.nf));
        if (above.length > 0)
          values.push(...evolveSector(scheme, SECTORS.plus, share(-1 / nf, q2, nf), { q2, nf }, above, jump));
      }
      return new QuarkDensity(slotTable(scheme, range, values, { plus: 0 }), 'non-singlet');
    });
  }

  structureFunction(name: 'F2' | 'FL', density: QuarkDensity, x: number, q2: number, options?: FunctionOptions): number;
  structureFunction(
    name: 'xF3',
    density: QuarkDensity<'non-singlet'>,
    x: number,
    q2: number,
    options?: FunctionOptions,
  ): number;
  structureFunction(
    name: 'F2' | 'FL' | 'xF3',
    density: QuarkDensity,
    x: number,
    q2: number,
    options: FunctionOptions = {},
  ): number {
    const table = this.own(density);
    if (choiceSetting('name', name, ['F2', 'FL', 'xF3']) === 'xF3' && density.kind === 'singlet')
      throw invalidArgument('xF3 is a non-singlet, and this density holds the singlet.');
    const muF2 = this.scaleInside(density, x, q2, options, OPTION_KEYS);
    return muF2 === undefined ? 0 : lightFunction(table, name, x, q2, muF2);
  }

  /** The part of F2 or FL that goes with a massive quark's charge. As in QCDNUM, LO is O(αs) here, and NLO O(αs²). */
  heavy(
    name: 'F2' | 'FL',
    quark: HeavyQuark,
    { singlet }: SingletAndGluon,
    x: number,
    q2: number,
    options: FunctionOptions & { readonly q2Min?: number } = {},
  ): number {
    const { flavours, loops } = this.scheme.theory;
    const table = this.own(singlet);
    choiceSetting('name', name, ['F2', 'FL']);
    choiceSetting('quark', quark, ['c', 'b']);
    if (flavours.most !== 3)
      throw new SettingError(
        ['nf'],
        `must be 3 for massive quarks, but the densities have up to ${flavours.most} flavours`,
      );
    const { q2Min, q2Max } = this.scheme.allowed({ q2Min: options.q2Min ?? 1.5 });
    const limits = rangeLimits('Q2', q2, q2Min, q2Max);
    if (!limits.every(isMet) && options.outside !== 'zero')
      throw outsideLimits(
        'Heavy quarks are not computed at this point',
        limits,
        'The option q2Min lifts the guard at 1.5.',
      );
    if (!limits.every(isMet) || this.scaleInside(singlet, x, q2, options, [...OPTION_KEYS, 'q2Min']) === undefined)
      return 0;
    if (loops > 1) this.warn({ code: 'APPROXIMATE', message: heavyNote([name]) });
    return heavyFunction(table, this.weights, name, quark, x, q2, linearForm(options.muF2, ['muF2']));
  }

  /** The weights as a table of the kind `qcdnum-weights`. Those of the `heavy` quarks take seconds. */
  weightTable(heavy: readonly HeavyQuark[] = []): Table {
    return this.weights.toTable(heavy.map((quark) => choiceSetting('heavy', quark, ['c', 'b'])));
  }

  /** The largest difference between the numerical and the analytic LO weights, over the largest weight. */
  checkWeights(): number {
    const { grid, theory } = this.scheme;
    if (grid.interpolation !== 'linear')
      throw new UnsupportedError('UNSUPPORTED', 'There are analytic weights only for linear interpolation.');
    const nf = theory.flavours.most;
    const misses = Object.entries(theory.splitting(nf)[0])
      .filter(([part]) => part !== 'ns-')
      .map(([part, kernel]) => {
        const [numerical, analytic] = [kernelMatrix(grid, kernel), analyticWeights(grid, part as SplittingPart, nf)];
        const largest = (values: Float64Array): number =>
          values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
        return largest(numerical.map((value, k) => value - analytic[k])) / largest(analytic);
      });
    return Math.max(...misses);
  }

  private readonly warn: WarningHandler = (warning) => (this.settings.onWarning ?? emitWarning)(warning);

  private own(density: QuarkDensity): QuarkDensity['table'] {
    if (!(density instanceof QuarkDensity))
      throw invalidArgument('A quark density is needed, from singlet, nonSinglet, plus or combineDensities.');
    if (density.table.scheme === this.scheme) return density.table;
    throw new InputError(
      'SETTINGS_MISMATCH',
      'The density was evolved by another analysis, whose settings may differ. Use that one.',
    );
  }

  private scaleInside(
    density: QuarkDensity,
    x: number,
    q2: number,
    options: FunctionOptions,
    keys: readonly string[],
  ): number | undefined {
    refuseUnknownKeys(options, new Set(keys), 'A structure function');
    const muF2 = linearForm(options.muF2, ['muF2'])(positiveSetting('q2', q2));
    if (options.outside === 'zero' && density.fails(x, muF2).length > 0) return undefined;
    density.table.require(x, muF2);
    this.scheme.counts.structureFunctions++;
    return muF2;
  }

  private timed<T>(density: string, leg: object, keys: readonly string[], make: () => T): T {
    refuseUnknownKeys(leg, new Set([...LEG_KEYS, ...keys]), density);
    const start = performance.now();
    const result = make();
    if (this.log.push({ density, milliseconds: performance.now() - start }) > 1000) this.log.shift();
    return result;
  }
}
