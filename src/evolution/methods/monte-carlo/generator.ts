import { EVENT_GENERATORS } from '../../../../schemas/qcd-names.js';
import { InputError, SettingError } from '../../../errors.js';
import { GLUON } from '../../../grid/partons.js';
import { Random } from '../../../numerics/random.js';
import { choiceSetting, wholeSetting } from '../../../qcd/checks.js';
import { emitWarning, type WarningHandler } from '../../../warnings.js';
import { counted, quote, refuseUnknownKeys } from '../../../wording.js';
import { type EvolutionInput, Input } from '../../dglap/input.js';
import { THEORY_KEYS } from '../../dglap/theory.js';
import type { Estimates } from '../sampling.js';
import { recorded } from '../tables.js';
import {
  Branchings,
  CHAIN_KEYS,
  Chain,
  type Generator as ChainGenerator,
  type ChainSettings,
  checkedEdges,
  checkedX,
  GLUON_KIND,
  QUARK_KIND,
  quarkAt,
  type Target,
} from './branchings.js';
import { ConstrainedGenerator } from './constrained.js';
import { BatchBuilder, type EventBatch } from './events.js';
import { ForwardGenerator } from './forward.js';
import { type SliceResult, Tally } from './tally.js';

export interface GeneratorSettings extends ChainSettings {
  readonly input: EvolutionInput;
  /** The final scale. */
  readonly mu: number;
  /** Default `constrained`. */
  readonly generator?: (typeof EVENT_GENERATORS)[number];
  /** The final parton: a PDG id, or `quarks` for all quarks and antiquarks. */
  readonly parton: number | 'quarks';
  /** Either the one final x, or the edges of bins in it. */
  readonly x?: number;
  readonly edges?: readonly number[];
  /** The result is H(x) D(x), or its integral over each bin. Default H(x) = x. */
  readonly hard?: (x: number) => number;
}

/** The sum over the slices, and the slice of each number of transitions. */
export interface GeneratorResult extends Estimates {
  readonly slices: readonly SliceResult[];
}

const KEYS = new Set([...THEORY_KEYS, ...CHAIN_KEYS, 'input', 'mu', 'generator', 'parton', 'x', 'edges', 'hard']);
const EVENT_KEYS = new Set(['unweighted']);
/** Draws of a slice to adapt it, for each of its stretches, and to learn its largest weight. */
const ADAPTING = 16_000;
const PILOT = 50_000;

/** Exclusive LO evolution. Calls go on along one seeded stream, so that they are independent and can be repeated. */
export class EvolutionGenerator {
  private readonly branchings: Branchings;
  private readonly input: Input;
  private readonly random: Random;
  private readonly onWarning: WarningHandler;
  private readonly target: Target;
  private readonly span: number;
  private readonly forward: boolean;
  private readonly parton: number | 'quarks';
  private readonly quarks: readonly number[];
  private readonly values = new Float64Array(13);
  private readonly made: ChainGenerator[] = [];

  constructor(private readonly given: GeneratorSettings) {
    refuseUnknownKeys(given, KEYS, 'EvolutionGenerator');
    const { x, edges, hard } = given;
    this.branchings = new Branchings(given);
    const { theory, seed } = this.branchings;
    const { nf } = theory.start;
    this.onWarning = given.onWarning ?? emitWarning;
    this.input = new Input(given.input, theory, this.onWarning);
    this.random = new Random(seed);
    this.span = this.branchings.span(given.mu);
    this.forward = choiceSetting('generator', given.generator ?? 'constrained', EVENT_GENERATORS) === 'forward';
    if ((x === undefined) === (edges === undefined))
      throw new SettingError(['edges'], 'or x must be given, and not both');
    if (this.forward && x !== undefined)
      throw new SettingError(['x'], 'cannot be met by the forward generator: give edges');
    this.target = edges === undefined ? checkedX(x as number) : checkedEdges(edges);
    this.quarks = Array.from({ length: 2 * nf }, (_, k) => quarkAt(k, nf));
    this.parton = given.parton === 0 ? GLUON : given.parton;
    if (![GLUON, 'quarks', ...this.quarks].includes(this.parton))
      throw new SettingError(
        ['parton'],
        `must be 21, quarks or the PDG id of one of ${nf} flavours, not ${quote(given.parton)}`,
      );
    if (hard !== undefined && typeof hard !== 'function') throw new SettingError(['hard'], 'must be a function of x');
  }

  /** As a file of events records them. */
  get settings(): object {
    const { theory, transitions, epsilon, seed } = this.branchings;
    const { mu, x, edges, generator = 'constrained' } = this.given;
    return recorded(theory, { mu, generator, parton: this.parton, x, edges, transitions, epsilon, seed });
  }

  /** The part with exactly so many transitions. */
  slice(transitions: number, draws: number): SliceResult {
    wholeSetting('transitions', transitions, 0, this.branchings.transitions);
    if (this.forward) return this.integrate(draws).slices[transitions];
    const tally = this.tally();
    this.run(this.generator(transitions), wholeSetting('events', draws, 100, 1e12), () => tally);
    return tally.result(draws);
  }

  /** With so many draws for each constrained slice, or in all for the forward generator. */
  integrate(draws: number): GeneratorResult {
    wholeSetting('events', draws, 100, 1e12);
    const tallies = Array.from({ length: this.branchings.transitions + 1 }, () => this.tally());
    for (const generator of this.generators()) this.run(generator, draws, (chain) => tallies[chain.transitions]);
    const slices = tallies.map((tally) => tally.result(draws));
    const over = (part: (slice: SliceResult, bin: number) => number): Float64Array =>
      slices[0].values.map((_, bin) => slices.reduce((sum, slice) => sum + part(slice, bin), 0));
    const values = over((slice, bin) => slice.values[bin]);
    // The forward slices share their draws, and so exclude each other.
    const covariance = (bin: number): number =>
      this.forward ? (values[bin] ** 2 - slices.reduce((sum, slice) => sum + slice.values[bin] ** 2, 0)) / draws : 0;
    const variances = over((slice, bin) => slice.errors[bin] ** 2);
    return {
      values,
      errors: variances.map((variance, bin) => Math.sqrt(Math.max(0, variance - covariance(bin)))),
      slices,
    };
  }

  /**
   * Weighted events are those of `count` draws whose weight is not zero, and their weights add up to the integral.
   * Unweighted ones are exactly `count`, with the weights 1 and -1.
   */
  *events(count: number, options: { readonly unweighted?: boolean } = {}): Generator<EventBatch, void> {
    refuseUnknownKeys(options, EVENT_KEYS, 'events');
    wholeSetting('events', count, 1, 1e12);
    const { unweighted = false } = options;
    const generators = this.generators();
    const shares = generators.length === 1 && !unweighted ? [1] : this.shares(generators, unweighted);
    const total = shares.reduce((sum, share) => sum + share, 0);
    const [chain, builder] = [new Chain(), new BatchBuilder(this.branchings.clock())];
    let repeated = 0;
    for (let done = 0; done < count; ) {
      let slice = 0;
      for (let rest = total * this.random.uniform() - shares[0]; rest > 0 && slice + 1 < shares.length; )
        rest -= shares[++slice];
      generators[slice].draw(chain);
      const ratio = chain.weight / shares[slice];
      // An event above the largest weight of the pilot run is repeated, so that nothing is cut off.
      const wanted = unweighted ? Math.ceil(Math.abs(ratio) - this.random.uniform()) : Number(ratio !== 0);
      const copies = Math.min(wanted, count - done);
      if (copies > 0) generators[slice].unfold(chain);
      for (let copy = 0; copy < copies; copy++) {
        if (!builder.hasRoomFor(chain)) yield builder.take();
        builder.add(chain, unweighted ? Math.sign(ratio) : (ratio * total) / count);
      }
      repeated += Math.max(0, copies - 1);
      done += unweighted ? copies : 1;
    }
    yield builder.take();
    if (repeated > 0.01 * count) {
      const message = `${counted(repeated, 'unweighted event')} of ${count} repeat another, whose weight was very large.`;
      this.onWarning({ code: 'APPROXIMATE', message });
    }
  }

  /** How often each slice is drawn: as its largest weight for unweighting, and otherwise as its spread. */
  private shares(generators: readonly ChainGenerator[], unweighted: boolean): number[] {
    const shares = generators.map((generator) => {
      const tally = this.tally();
      this.run(generator, PILOT, () => tally);
      const { largest, rms } = tally.result(PILOT).weights;
      return unweighted ? largest : rms;
    });
    if (shares.some((share) => share > 0)) return shares;
    throw new InputError(
      'OUT_OF_RANGE',
      'Every event has the weight zero. Check the input, the hard function and the bins.',
    );
  }

  private tally(): Tally {
    return new Tally(typeof this.target === 'number' ? 1 : this.target.length - 1);
  }

  private run(generator: ChainGenerator, draws: number, tallyOf: (chain: Chain) => Tally): void {
    const chain = new Chain();
    for (let k = 0; k < draws; k++) {
      generator.draw(chain);
      if (chain.weight !== 0) tallyOf(chain).add(chain.bin, chain.weight);
    }
  }

  private generators(): ChainGenerator[] {
    return Array.from({ length: this.forward ? 1 : this.branchings.transitions + 1 }, (_, n) => this.generator(n));
  }

  private generator(transitions: number): ChainGenerator {
    this.made[transitions] ??= this.make(transitions);
    return this.made[transitions];
  }

  private make(transitions: number): ChainGenerator {
    const { branchings, random, span, target, parton } = this;
    if (this.forward) {
      const all = [GLUON, ...this.quarks];
      const task = {
        edges: Float64Array.from(target as readonly number[]),
        span,
        start: (chain: Chain): number => this.startFrom(all, chain),
        end: (pid: number, x: number): number =>
          pid === parton || (parton === 'quarks' && pid !== GLUON) ? this.hard(x) / x : 0,
      };
      return new ForwardGenerator(branchings, task, random);
    }
    const kind = parton === GLUON ? GLUON_KIND : QUARK_KIND;
    const tagged = parton === GLUON || parton === 'quarks' ? undefined : parton;
    const isOwn = tagged !== undefined && transitions === 0;
    const initial = (kind + transitions) % 2 === GLUON_KIND ? [GLUON] : isOwn ? [tagged] : this.quarks;
    // A quark that comes from a gluon has each flavour alike.
    const share =
      (tagged === undefined || isOwn ? 1 : 1 / this.quarks.length) / (typeof target === 'number' ? target : 1);
    const factor = (chain: Chain): number => share * this.hard(chain.x) * this.startFrom(initial, chain);
    const slice = { kind, transitions, target, span, tagged, factor };
    return new ConstrainedGenerator(branchings, slice, random).adapt(ADAPTING * (transitions + 1));
  }

  /** Chooses the initial parton by the size of its density, and gives the weight of that choice. */
  private startFrom(pids: readonly number[], chain: Chain): number {
    const { values } = this;
    let total = 0;
    for (let k = 0; k < pids.length; k++) {
      values[k] = this.input.parton(pids[k], chain.x0);
      total += Math.abs(values[k]);
    }
    let chosen = 0;
    if (pids.length > 1)
      for (let rest = total * this.random.uniform() - Math.abs(values[0]); rest > 0 && chosen + 1 < pids.length; )
        rest -= Math.abs(values[++chosen]);
    chain.initial = pids[chosen];
    return values[chosen] < 0 ? -total : total;
  }

  private hard(x: number): number {
    const value = this.given.hard === undefined ? x : this.given.hard(x);
    if (Number.isFinite(value)) return value;
    throw new InputError('NOT_FINITE', `The hard function is ${quote(value)} at x = ${x}. It must be a finite number.`);
  }
}
