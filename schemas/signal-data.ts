/** Other people's tables for the signals of dark matter, as plain data that can travel between threads. */

/** S(u) = exp(-u) Σ c_k u^k for one isotope. */
export interface ShellModel {
  readonly A: number;
  readonly Z: number;
  readonly s00: readonly number[];
  readonly s01: readonly number[];
  readonly s11: readonly number[];
}

export const LIMIT_KINDS = ['SI', 'SDp', 'SDn'] as const;

/** A published limit on the cross section on a nucleon. */
export interface LimitCurve {
  readonly name: string;
  readonly kind: (typeof LIMIT_KINDS)[number];
  /** As in `Xe` or `CaWO4`, if it is known. */
  readonly target?: string;
  /** GeV, rising. */
  readonly masses: readonly number[];
  /** pb */
  readonly limits: readonly number[];
}

/** A table of neutrinos counts no antineutrinos, of which there are as many. */
export const PRODUCTS = ['photons', 'positrons', 'antiprotons', 'antideuterons', 'nuE', 'nuMu', 'nuTau'] as const;
export type Product = (typeof PRODUCTS)[number];

/** The spectra of one product, for each annihilation of two particles of one mass. */
export interface SpectrumTable {
  readonly name: string;
  readonly product: Product;
  /** GeV, rising. */
  readonly masses: Float64Array;
  /** log₁₀ of the kinetic energy over the mass, rising. */
  readonly logX: Float64Array;
  /** [mass][x]: dN/d log₁₀ x, by channel. */
  readonly channels: Readonly<Record<string, Float64Array>>;
}

/** The share of injected energy that the early universe absorbs. */
export interface Deposition {
  readonly name: string;
  /** Rows of log₁₀(E/eV), f_eff of electrons and positrons, and f_eff of photons. */
  readonly rows: readonly (readonly number[])[];
}

export interface BodyModel {
  readonly name: 'Sun' | 'Earth';
  /** Over the body's radius, rising. */
  readonly radii: readonly number[];
  /** K */
  readonly temperatures: readonly number[];
  /** g/cm³ */
  readonly densities: readonly number[];
  /** Shares of the mass at each radius, by element or isotope, as in `Fe` or `He3`. */
  readonly elements: Readonly<Record<string, readonly number[]>>;
}

/** The tables that a report can use. Without one, the part that needs it is skipped. */
export interface SignalData {
  readonly spectra?: readonly SpectrumTable[];
  readonly limits?: readonly LimitCurve[];
  readonly shellModels?: readonly ShellModel[];
  readonly sun?: BodyModel;
  readonly earth?: BodyModel;
  /** A table, or one f_eff for the whole annihilation. */
  readonly deposition?: Deposition | number;
}
