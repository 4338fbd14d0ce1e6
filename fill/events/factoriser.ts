import type { EventCard } from '../../schemas/event-cards.js';
import { InputError } from '../../src/errors.js';
import type { GeneratedEvent } from '../../src/formats/events/event.js';
import { GLUON, partonsOf } from '../../src/grid/partons.js';
import { assignBeams } from '../../src/pdf/beams.js';
import { finiteCoupling, finiteDensity } from '../../src/pdf/pdf.js';
import type { Sample } from './sample.js';

/** Scales that differ by less are one, written to different numbers of digits. */
const SAME_SCALE = 1e-6;
/** A momentum fraction from rounded energies may be above 1 by this. */
const ROUNDING = 1e-4;

/** Takes a leading-order event apart: its weight is a constant, times αs(μR)^n, times a number density for each hadron. */
export class Factoriser {
  /** After `read`. `scale2` holds μR² and μF². */
  power = 0;
  readonly ids: number[];
  readonly x: Float64Array;
  readonly scale2 = new Float64Array(2);
  private readonly conjugate: readonly boolean[];

  constructor(
    private readonly sample: Sample,
    private readonly powers: EventCard['alphasPower'],
  ) {
    const { hadrons, generating } = sample;
    this.ids = hadrons.map(() => 0);
    this.x = new Float64Array(hadrons.length);
    const convolutions = hadrons.map((hadron) => ({ type: 'pdf' as const, hadron }));
    this.conjugate = generating === undefined ? [] : assignBeams(convolutions, generating).conjugate;
  }

  read(file: string, event: GeneratedEvent): void {
    const { partons, process } = event;
    const { powers, sample } = this;
    const refuse = (problem: string): InputError =>
      new InputError('INVALID_ARGUMENT', `${file}, event ${event.number}: ${problem}.`);
    if (partons === undefined) throw refuse('it does not state its two incoming partons, so no PDF can be divided out');
    const given = typeof powers === 'object' ? powers[process] : powers;
    const power = given ?? event.alphasPower;
    if (power === undefined)
      throw refuse(
        `it does not state its power of alpha_s. Give alphasPower, as one number or by process, as in { ${process}: 2 }`,
      );
    if (power !== (event.alphasPower ?? power))
      throw refuse(`its power of alpha_s is ${event.alphasPower}, but alphasPower says ${power}`);
    this.power = power;
    const muF = partons[sample.sides[0]].scale;
    for (let k = 0; k < sample.sides.length; k++) {
      const { id, x, scale } = partons[sample.sides[k]];
      if (!(x > 0 && x < 1 + ROUNDING && scale > 0)) throw refuse(`a parton has x = ${x} and the scale ${scale}`);
      if (Math.abs(scale / muF - 1) > SAME_SCALE)
        throw refuse(`its beams have the scales ${muF} and ${scale}, and a grid has one for both`);
      this.ids[k] = id === 0 ? GLUON : id;
      this.x[k] = Math.min(x, 1);
    }
    const { muR = muF } = event;
    this.scale2[0] = power === 0 || Math.abs(muR / muF - 1) <= SAME_SCALE ? muF * muF : muR * muR;
    this.scale2[1] = muF * muF;
    if (sample.generating === undefined && (event.densities === undefined || (power > 0 && event.alphas === undefined)))
      throw refuse(
        'it does not state its densities and its coupling. Give the PDF set that it was generated with as generatedWith',
      );
  }

  /** What the generator multiplied the constant of the last event by. */
  generated(event: GeneratedEvent): number {
    const { generating } = this.sample;
    const { power, ids, x, scale2 } = this;
    if (generating === undefined) return (event.densities as number) * (event.alphas ?? 1) ** power;
    let product = power === 0 ? 1 : finiteCoupling(generating[0], scale2[0]) ** power;
    for (let k = 0; k < ids.length; k++)
      product *=
        finiteDensity(generating[k], partonsOf(ids[k], 'pdg', this.conjugate[k])[0][0], x[k], scale2[1]) / x[k];
    return product;
  }
}
