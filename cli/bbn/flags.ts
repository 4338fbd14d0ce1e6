import type { ErrorMethod, Observable } from '../../schemas/bbn-names.js';
import type { Formats } from '../output/table.js';

export const VIEWS = ['nuclides', 'correlations', 'budget', 'history', 'rates'] as const;

/** The flags of `gridfold bbn`. */
export interface BbnFlags extends Formats {
  readonly preset?: 'precise' | 'alterbbn';
  readonly omegaB?: number;
  readonly eta?: number;
  readonly deltaNeff?: number;
  readonly neutrinos?: number;
  readonly xi?: string;
  readonly lifetime?: number;
  readonly lifetimeError?: number;
  readonly fierz?: number;
  readonly add?: readonly string[];
  readonly set?: readonly string[];
  readonly primat?: string;
  readonly without?: string;
  readonly network?: string;
  readonly massCut?: number;
  readonly reaclib?: readonly string[];
  readonly rate?: readonly string[];
  readonly scale?: readonly string[];
  readonly tolerance?: number;
  readonly table?: string;
  readonly errors?: ErrorMethod;
  readonly draws?: number;
  readonly seed?: number;
  readonly observe?: readonly string[];
  readonly compare?: string;
  readonly confidence?: number;
  readonly check?: boolean;
  readonly show?: (typeof VIEWS)[number];
  readonly scan?: readonly string[];
  readonly threads?: number;
  readonly history?: string;
  readonly schramm?: string;
  readonly map?: string;
  readonly colour?: Observable | 'chi2';
  readonly force?: boolean;
}
