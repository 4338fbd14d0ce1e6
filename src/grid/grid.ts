import type { CONVOLUTION_TYPES, FLAVOUR_ASSUMPTIONS } from '../../schemas/names.js';
import type { AxisSettings } from './axis-settings.js';
import type { ScaleForm } from './scale-forms.js';
import type { SparseArray } from './sparse.js';

export interface Bin {
  /** [low, high] in each dimension; low = high is a point. */
  readonly limits: readonly (readonly [number, number])[];
  /** A result is the sum over the bin divided by this: the width for a differential result, else 1. */
  readonly normalisation: number;
}

/** The powers of αs, α, ln ξR², ln ξF² and ln ξA² that a weight stands with. The power of α is a label only. */
export interface Order {
  readonly alphas: number;
  readonly alpha: number;
  readonly logXiR: number;
  readonly logXiF: number;
  readonly logXiA: number;
  /** Counts at this ξF alone, with ξR = ξF built in. Some generators store such tables in place of logarithms. */
  readonly onlyAtXiF?: number;
  /** The name of an optional term, such as threshold corrections. It counts only where the caller includes it. */
  readonly contribution?: string;
}

export interface ChannelEntry {
  /** A parton for each convolution. The gluon is 21. */
  readonly pids: readonly number[];
  readonly factor: number;
}

/** A linear combination of parton tuples. */
export interface Channel {
  readonly name?: string;
  readonly entries: readonly ChannelEntry[];
}

export type ConvolutionType = (typeof CONVOLUTION_TYPES)[number];

export interface Convolution {
  readonly type: ConvolutionType;
  /** PDG id; -2212 is the antiproton. */
  readonly hadron: number;
}

/** How the three scales follow from a block's scale nodes. A scale that nothing uses is null. */
export interface Scales {
  readonly axes: number;
  readonly renormalisation: ScaleForm | null;
  readonly factorisation: ScaleForm | null;
  readonly fragmentation: ScaleForm | null;
  /** With this, the logarithms of an order are ln(μ²/GeV²) at the varied scales, and the forms may be chosen freely. */
  readonly absoluteLogarithms?: boolean;
  /** What each scale axis stands for, for people. */
  readonly names?: readonly string[];
  /** Factors that cannot be varied, since a convolution that depends on them is inside the weights. */
  readonly frozen?: readonly ('xiF' | 'xiA')[];
}

/**
 * Weights on the nodes of one bin, order and channel. A weight multiplies αs^n and number densities f, not x f.
 * Several blocks may share their bin, order and channel; they add.
 */
export interface Block extends SparseArray {
  readonly bin: number;
  readonly order: number;
  readonly channel: number;
  /** The nodes of each axis, in any order: first the scale axes, in GeV², then an x axis for each convolution. */
  readonly nodes: readonly Float64Array[];
}

export interface Label {
  readonly name: string;
  readonly unit: string;
}

export interface Labels {
  /** One for each dimension of the bins. */
  readonly dimensions: readonly Label[];
  readonly value: Label;
}

/** A number for each bin, beside the weights. */
export interface BinColumn {
  readonly name: string;
  /** A `factor` multiplies the result where the caller includes it; `data` is only carried along. */
  readonly role: 'factor' | 'data';
  readonly values: readonly number[];
}

/** In a self-normalised distribution, the bins `of` are divided by the sum over `bins` of factor × value × normalisation. */
export interface Denominator {
  readonly of: readonly number[];
  readonly bins: readonly number[];
  readonly factors: readonly number[];
}

export interface Estimate {
  readonly values: readonly number[];
  /** Statistical errors, one standard deviation. */
  readonly errors: readonly number[];
}

/** The plain sum over the fills with one PDF, at the central scale, a value a bin, over the bin's normalisation. */
export interface DirectSum extends Estimate {
  readonly pdf: string;
  /** The part of `values` that fell outside the axes, and so is not in the weights. */
  readonly lost: readonly number[];
  /** The same for each order and channel. An order with logarithms gives the coefficient of these. */
  readonly terms: readonly (Estimate & { readonly order: number; readonly channel: number })[];
}

/** What was filled into one bin, and on which axes. Weights are summed by absolute value. */
export interface BinFilling {
  /** Empty once the grid has been changed so that filling cannot go on. */
  readonly axes: readonly AxisSettings[];
  readonly fills: number;
  readonly weight: number;
  readonly lostFills: number;
  readonly lostWeight: number;
}

/** All that a filler needs to go on. */
export interface Filling {
  readonly bins: readonly BinFilling[];
  readonly events: number;
  readonly fillsOutsideBins: number;
}

export type Json = string | number | boolean | null | readonly Json[] | { readonly [key: string]: Json };

export interface Provenance {
  /** What was done to the value, oldest first. */
  readonly history: readonly string[];
  /** The program whose file the value was first read from. */
  readonly origin?: string;
  /** The run of a process that filled the grid; `events` counts for each region. */
  readonly run?: {
    readonly process: string;
    readonly settings: Json;
    readonly method: 'vegas' | 'gauss';
    readonly events: number;
    readonly seeds: readonly number[];
  };
}

/** What went into the weights of an FK table. */
export interface FkRecord {
  /** The settings of the evolution, with every default filled in. */
  readonly theory: { readonly [key: string]: Json };
  /** The coupling of that theory at the mass of the Z. */
  readonly alphasAtZ: number;
  readonly xiR: number;
  readonly xiF: number;
  readonly xiA: number;
  readonly assumptions: (typeof FLAVOUR_ASSUMPTIONS)[number];
  /** The orders that were summed, as indices into the grid that the table was made from. */
  readonly orders: readonly number[];
  readonly photonDropped: boolean;
  /** Those that the caller gave for rebuilt logarithms. */
  readonly flavours?: number;
  /** Polarised PDFs evolve as transversity, not as helicity. */
  readonly transversity?: boolean;
}

/** All of a grid but its weights. */
export interface GridHeader {
  readonly bins: readonly Bin[];
  readonly orders: readonly Order[];
  readonly channels: readonly Channel[];
  /** Whether channels name PDG partons or the combinations that evolve together (100, 103, ..., 235). */
  readonly basis: 'pdg' | 'evolution';
  readonly convolutions: readonly Convolution[];
  readonly scales: Scales;
  readonly labels: Labels;
  /** Mirror channels were added together, so the grid holds only with the same PDF on both sides. */
  readonly folded: boolean;
  /** Coupling and evolution are inside the weights, so no scale can be varied. */
  readonly fkTable: boolean;
  /** Only an FK table that gridfold made has it. */
  readonly fk?: FkRecord;
  readonly columns: readonly BinColumn[];
  /** Free text for people. It never changes a result. */
  readonly metadata: Readonly<Record<string, string>>;
  readonly provenance: Provenance;
  /** √s in GeV. */
  readonly energy?: number;
  /** The active quark flavours of the calculation. Missing scale logarithms are rebuilt with them. */
  readonly flavours?: number;
  /** In place of `flavours`, where each block lies at one scale: the μF² above which there are 4, 5 and 6. */
  readonly flavourThresholds?: readonly number[];
  /** [order][bin]: the number of events over which the weights are an average. */
  readonly events?: readonly (readonly number[])[];
  /** How the distribution is normalised on request. A bin that none of them serves cannot be normalised. */
  readonly denominators?: readonly Denominator[];
  readonly directSum?: DirectSum;
  readonly filling?: Filling;
}

/** An immutable value, made by `createGrid`, a filler or a reader. Its typed arrays must not be written to. */
export interface Grid extends GridHeader {
  readonly kind: 'grid';
  readonly blocks: readonly Block[];
}

export function isFragmentation({ type }: Convolution): boolean {
  return type === 'fragmentation' || type === 'polarised-fragmentation';
}
