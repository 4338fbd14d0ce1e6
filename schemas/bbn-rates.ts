// Nuclear rates and PRIMAT's tables as plain data: what the readers give and the engine takes. T9 is T / 10⁹ K.

/** Σ coefficients[k] T9^(k / root) */
export interface Series {
  readonly root: 1 | 2 | 3;
  readonly coefficients: readonly number[];
}

/** scale · T9^power · exp(-gamow / T9^⅓ - resonance / T9 - linear T9 - quadratic T9²) · series / denominator^degree */
export interface FitTerm {
  readonly scale: number;
  readonly power?: number;
  readonly gamow?: number;
  readonly resonance?: number;
  readonly linear?: number;
  readonly quadratic?: number;
  readonly series?: Series;
  readonly denominator?: Series;
  readonly degree?: number;
}

/** scale · A^(5/6) · T9^(-3/2) · exp(-gamow / A^third), with A = T9 / (1 + slope T9 + bend T9^(5/3) / (1 + slope T9)^⅔) */
export interface ReducedTerm {
  readonly scale: number;
  readonly gamow: number;
  readonly slope: number;
  readonly bend: number;
  readonly third: number;
}

export interface TabulatedCurve {
  /** Ascending. */
  readonly t9: readonly number[];
  readonly values: readonly number[];
}

/** One part of a curve. The first part whose limit T9 lies below, or up to, is used. */
export interface CurvePiece {
  readonly below?: number;
  readonly upTo?: number;
  readonly curve: Curve;
}

/** A function of T9: a constant, a formula in `T9`, a sum of terms, or one of the named forms. */
export type Curve =
  | number
  | string
  | readonly FitTerm[]
  | { readonly pieces: readonly CurvePiece[] }
  | { readonly product: readonly Curve[] }
  | { readonly reduced: ReducedTerm }
  /** Cubic in the logarithms of both. Above the rows it is constant; below them it goes on falling as a power of T9. */
  | { readonly table: TabulatedCurve }
  /** The value of the nearest row, and 0 above the last. */
  | { readonly steps: TabulatedCurve }
  /** Sets of the seven coefficients of Cyburt et al., ApJS 189 (2010) 240. */
  | { readonly reaclib: readonly (readonly number[])[] };

/** One standard deviation of a rate. */
export type RateError =
  /** The rate is multiplied or divided by this. */
  | { readonly factor: Curve }
  /** Shares of the rate, both positive. `down` is by default `up`. */
  | { readonly up: Curve; readonly down?: Curve }
  /** share² = normalisation² + inflation (bound / rate - 1)², with the upper or the lower fit as the bound. */
  | { readonly normalisation: number; readonly inflation: number; readonly upper: Curve; readonly lower: Curve }
  /** share² = normalisation² + inflation variance / rate² */
  | { readonly normalisation: number; readonly inflation: number; readonly variance: Curve };

/** The reverse rate is the forward one times factor · T9^(3 (reactants - products) / 2) · exp(-q9 / T9). */
export interface ReverseRate {
  readonly factor: number;
  readonly q9: number;
}

export interface ReactionData {
  /** As in `H2 + p -> He3 + g`, `d(p,g)He3` or `d_p__He3_g`. */
  readonly reaction: string;
  /** The evaluation to credit. */
  readonly source: string;
  /** N_A <σv> in cm³/mol/s, with one more cm³/mol for each further reactant; of a decay, in 1/s. */
  readonly rate: Curve;
  /** Default: a factor of 10. */
  readonly error?: RateError;
  /** Default: from masses and spins. A reaction that changes the charge of the nuclei has none. */
  readonly reverse?: ReverseRate;
  /** It only fills a gap: a reaction of the same nuclei that the network has already is kept. */
  readonly supplement?: boolean;
  /** Where masses and spins give no reverse rate, it runs one way only. */
  readonly mayBeOneWay?: boolean;
}

/** The standard decoupling of the neutrinos, by falling photon temperature. */
export interface DecouplingTable {
  /** m_e / T */
  readonly massOverT: readonly number[];
  /** The heat that passes to the neutrinos in a Hubble time, over T⁴. */
  readonly heating: readonly number[];
  /** The temperature of the electron neutrinos over the comoving one, and over that of all three flavours. */
  readonly electronOverComoving: readonly number[];
  readonly electronOverMean: readonly number[];
  /** At comoving momenta y, the rows δf of f = (1 + δf) / (e^y + 1) for electron neutrinos. */
  readonly spectra?: { readonly momenta: readonly number[]; readonly rows: readonly (readonly number[])[] };
}

/** What `readPrimat` found. A part that is missing is asked for only by the setting that needs it. */
export interface PrimatTables {
  /** The path, for messages. */
  readonly origin: string;
  readonly networks: Readonly<Record<string, readonly ReactionData[]>>;
  readonly decoupling?: DecouplingTable;
  /** The thermal radiative terms of the n <-> p integrals, by rising temperature. */
  readonly thermal?: {
    readonly kelvin: readonly number[];
    readonly toProton: readonly number[];
    readonly toNeutron: readonly number[];
  };
}
