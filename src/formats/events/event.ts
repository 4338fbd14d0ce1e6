/** Momenta and masses are in GeV. */
export interface Particle {
  readonly id: number;
  /** As in the file. 1 is final in both formats. */
  readonly status: number;
  readonly px: number;
  readonly py: number;
  readonly pz: number;
  readonly energy: number;
  readonly mass: number;
}

/** What one beam gives to the hard process. Beam 1 moves along +z. */
export interface Parton {
  readonly id: number;
  readonly x: number;
  /** The factorisation scale, in GeV. */
  readonly scale: number;
}

export interface GeneratedEvent {
  /** Its place in the file, from 1. */
  readonly number: number;
  readonly process: number;
  /** As in the file; the header says how it becomes a cross section. */
  readonly weight: number;
  readonly particles: readonly Particle[];
  readonly partons?: readonly [Parton, Parton];
  /** The renormalisation scale in GeV, the coupling there and its power, where the file has them. */
  readonly muR?: number;
  readonly alphas?: number;
  readonly alphasPower?: number;
  /** The product of the two number densities that the generator used. */
  readonly densities?: number;
  /** HepMC's running estimate, in pb. */
  readonly crossSection?: number;
  /** Why the weight is not one leading-order term. */
  readonly beyondLeadingOrder?: string;
  /** The other weights, by their id. They are parsed on this call. */
  weights(): Map<string, number>;
}

export interface EventHeader {
  readonly format: 'LHE' | 'HepMC2' | 'HepMC3';
  /** PDG ids and energies in GeV. HepMC takes them from its first event, which may lack them. */
  readonly beams?: readonly [number, number];
  readonly energies?: readonly [number, number];
  /** The LHAPDF ID of each beam's set. */
  readonly sets: readonly (number | undefined)[];
  /** IDWTUP of a Les Houches file. */
  readonly strategy?: number;
  /** The cross section is the mean or the sum of the weights, or the weights share a stated one: in all, or by process. */
  readonly normalisation: 'mean' | 'sum' | 'shared' | 'shared by process';
  /** XSECUP in pb by process number; negative if unknown. */
  readonly crossSections: ReadonlyMap<number, number>;
  readonly beyondLeadingOrder?: string;
}

export interface EventFile {
  readonly header: EventHeader;
  /** Can be read once. A file that is cut throws after its last whole event. */
  readonly events: AsyncGenerator<GeneratedEvent, void>;
  /** Only needed if `events` is not read. */
  close(): Promise<void>;
}

/** The particle whose px, py, pz, E and m start at values[at]. */
export function particleOf(id: number, status: number, values: Float64Array, at: number, unit = 1): Particle {
  return {
    id,
    status,
    px: unit * values[at],
    py: unit * values[at + 1],
    pz: unit * values[at + 2],
    energy: unit * values[at + 3],
    mass: unit * values[at + 4],
  };
}

/** Generators write -1 or 0 for what they do not know. */
export function ifPositive(value: number | undefined): number | undefined {
  return value !== undefined && value > 0 ? value : undefined;
}
