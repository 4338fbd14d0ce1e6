import { InputError } from '../errors.js';
import { isIndex } from '../grid/soundness.js';
import { quote } from '../wording.js';
import { type ErrorModel, errorModel } from './error-model.js';
import type { Pdf } from './pdf.js';
import { correlation, hessianReplica, type Uncertainty, type UncertaintyOptions, uncertainty } from './uncertainty.js';

export interface PdfSetDefinition {
  readonly name: string;
  readonly size: number;
  /** Called once for each member, when it is first needed. */
  readonly load: (member: number) => Pdf;
  /** As LHAPDF writes it: `hessian`, `symmhessian` or `replicas`, with suffixes such as `+as`. */
  readonly errorType?: string;
  /** In per cent. Default: one standard deviation. */
  readonly confidenceLevel?: number;
  readonly defaultMember?: number;
  readonly info?: Readonly<Record<string, unknown>>;
}

/** The members of a fit, loaded on demand, and the formulas that turn their results into errors. */
export class PdfSet {
  readonly name: string;
  /** The number of members, member 0 included. */
  readonly size: number;
  readonly errorType?: string;
  /** The member that the set was asked for by, as in `CT10nlo/17` or an LHAPDF ID; else 0. */
  readonly defaultMember: number;
  /** The keys of the set's `.info` file. */
  readonly info: Readonly<Record<string, unknown>>;
  private readonly loaded = new Map<number, Pdf>();
  private model?: ErrorModel;

  constructor(private readonly definition: PdfSetDefinition) {
    this.name = definition.name;
    this.size = definition.size;
    this.errorType = definition.errorType;
    this.defaultMember = this.checked(definition.defaultMember ?? 0);
    this.info = definition.info ?? {};
  }

  member(index: number = this.defaultMember): Pdf {
    const pdf = this.loaded.get(index) ?? this.definition.load(this.checked(index));
    this.loaded.set(index, pdf);
    return pdf;
  }

  members(): Pdf[] {
    return Array.from({ length: this.size }, (_, index) => this.member(index));
  }

  /** What the members stand for. Throws if the set gives no error. */
  get errors(): ErrorModel {
    this.model ??= errorModel(this.name, this.size, this.errorType, this.definition.confidenceLevel);
    return this.model;
  }

  /** The uncertainty of a quantity, from its value for each member. */
  uncertainty(values: ArrayLike<number>, options?: UncertaintyOptions): Uncertainty {
    return uncertainty(this.errors, values, options);
  }

  correlation(first: ArrayLike<number>, second: ArrayLike<number>): number {
    return correlation(this.errors, first, second);
  }

  /** The value of a quantity in a replica of this Hessian set, given a Gaussian number for each eigenvector. */
  replica(values: ArrayLike<number>, gaussians: ArrayLike<number>): number {
    return hessianReplica(this.errors, values, gaussians);
  }

  private checked(index: number): number {
    if (isIndex(index, this.size)) return index;
    const message = `${this.name} has no member ${quote(index)}. Choose one from 0 to ${this.size - 1}.`;
    throw new InputError('MEMBER_NOT_FOUND', message);
  }
}
