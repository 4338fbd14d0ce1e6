import { Complex } from '../../../numerics/complex.js';
import { polynomial } from '../../../numerics/polynomial.js';
import { quote } from '../../../wording.js';
import type { Field } from '../fields.js';
import { ArgumentError, type FunctionTable, type ModelFunction, ofReals } from '../formulas.js';
import { invalidModel } from '../rows.js';
import type { Scope } from '../slots.js';
import type { Structure, Vertices } from '../vertices.js';
import {
  axialCorrection,
  axialLoop,
  fermionCorrection,
  fermionLoop,
  scalarCorrection,
  scalarLoop,
  vectorLoop,
} from './form-factors.js';
import type { QcdFunctions } from './qcd.js';
import type { Running } from './running.js';

// The coefficients of h F F and h F F~. Bélanger, Boudjema, Pukhov and Semenov, arXiv:1305.0237, section 3.

const ALPHA_AT_ZERO = 1 / 137.036;
const CHARM_POLE = 1.48;

/** The functions whose value is the coefficient of a loop-induced vertex. */
export const LOOP_VERTICES = new Set([
  'hGGeven',
  'hAAeven',
  'hGGodd',
  'hAAodd',
  'lGGhiggs',
  'lAAhiggs',
  'lGG5higgs',
  'lAA5higgs',
]);

/** The amplitude of one particle in the loop, for a unit coupling. `a` is αs/π. */
type Loop = (qcd: Running, higgsMass: number, a: number, spin2: number, colour: number, mass: number) => Complex;

function evenLoop(spin2: number, tau: number): Complex {
  if (spin2 === 1) return fermionLoop(tau);
  if (spin2 === 0 || spin2 === 2) return spin2 === 0 ? scalarLoop(tau).over(2) : vectorLoop(tau).over(-2);
  throw new ArgumentError(`a particle in a loop has 2*spin = 0, 1 or 2, not ${spin2}`);
}

function oddLoop(spin2: number, tau: number): Complex {
  if (spin2 === 1) return axialLoop(tau);
  throw new ArgumentError(`only fermions run in the loop of a pseudoscalar, not 2*spin = ${spin2}`);
}

/** The vertex corrections of a triplet. A heavy quark has the higher orders of Chetyrkin, Kniehl and Steinhauser. */
function gluonFactor(even: boolean, spin2: number, a: number, massRatio: number): number {
  if (spin2 !== 1) return spin2 === 0 ? 1 + 4.5 * a : 1;
  if (massRatio <= 0.5) return 1 + (even ? 2.75 : 3) * a;
  const l = 2 * Math.log(massRatio);
  return polynomial(
    even ? [1, 2.75, 6.1537 - 2.8542 * l, 10.999 - 17.93 * l + 5.47 * l * l] : [1, 3, 9.6759 - 2.5 * l],
    a,
  );
}

function gluonLoop(even: boolean): Loop {
  return (_, higgsMass, a, spin2, colour, mass) => {
    const dynkin = colour === 8 ? 3 : colour === 3 ? 0.5 * gluonFactor(even, spin2, a, mass / higgsMass) : 0;
    return (even ? evenLoop : oddLoop)(spin2, (higgsMass / (2 * mass)) ** 2).times((a / 8) * dynkin);
  };
}

function photonLoop(even: boolean): Loop {
  return (qcd, higgsMass, a, spin2, colour, pole) => {
    let mass = pole;
    if (colour === 3 && spin2 === 1) mass *= qcd.quarkMass(4, higgsMass / 2) / qcd.quarkMass(4, pole);
    else if (colour === 3) mass *= (qcd.alphas(higgsMass / 2) / qcd.alphas(pole)) ** (6 / 23);
    const tau = (higgsMass / (2 * mass)) ** 2;
    const amplitude = (even ? evenLoop : oddLoop)(spin2, tau).times((colour * ALPHA_AT_ZERO) / (8 * Math.PI));
    if (colour !== 3 || spin2 === 2) return amplitude;
    const correction = spin2 === 0 ? scalarCorrection : even ? fermionCorrection : axialCorrection;
    return amplitude.times(correction(tau).times(a).plus(1));
  };
}

/** A sum over the particles that the call lists, each as 2*spin, colour, mass and coupling. */
function listed(loop: Loop, qcd: QcdFunctions): ModelFunction {
  return {
    value: 'complex',
    link(call) {
      call.count(3, Infinity);
      const [reals, running] = [call.reals(), qcd.runningFor(call)];
      return (scope) => {
        const [higgsMass, a, count, ...items] = reals(scope);
        if (items.length !== 4 * count)
          throw new ArgumentError(`${call.name} needs four arguments for each of ${count} particles`);
        let sum = new Complex(0);
        for (let k = 0; k < items.length; k += 4) {
          const amplitude = loop(
            running(scope),
            higgsMass,
            a,
            items[k],
            Math.abs(items[k + 1]),
            Math.abs(items[k + 2]),
          );
          sum = sum.plus(amplitude.times(items[k + 3]));
        }
        return sum;
      };
    },
  };
}

/** The coefficient of 1, of g^μν or of i γ5 in a vertex X X̄ h. */
function loopWeight({ factor, dots, epsilons, gammas }: Structure, { spin2 }: Field, even: boolean): number {
  if (epsilons.length > 0 || dots.some((pair) => pair.some((name) => name.startsWith('p')))) return 0;
  if (even) return gammas.length === 0 ? factor.re : 0;
  return spin2 === 1 && gammas.join() === '5' ? factor.im / 2 : 0;
}

/** A sum over every massive charged or coloured particle X that has a vertex X X̄ h. */
function found(photons: boolean, even: boolean, qcd: QcdFunctions, vertices: Vertices): ModelFunction {
  const loop = photons ? photonLoop(even) : gluonLoop(even);
  return {
    value: 'complex',
    link(call) {
      call.count(2);
      const higgs = vertices.fields.get(call.text(1));
      if (higgs?.spin2 !== 0 || higgs.colour !== 1) {
        throw invalidModel(
          call.place,
          `${call.name} needs the name of a colourless scalar, not ${quote(call.text(1))}`,
        );
      }
      const [scale, running] = [call.formula(0), qcd.runningFor(call)];
      const members = [...vertices.fields.values()].flatMap((field) => {
        const { role, isAnti, massSlot, colour, charge3 } = field;
        const vertex = vertices.find([field.anti, field, higgs]);
        if (role !== 'particle' || isAnti || massSlot === undefined || vertex === undefined) return [];
        if (photons ? !vertices.isCharged(field) : colour === 1) return [];
        if (photons && charge3 === undefined) {
          throw invalidModel(
            field.place,
            `${call.name} needs the charge of ${field.name}: write three times it in the aux field`,
          );
        }
        const terms = vertex.terms.map(({ slot, structures }) => ({
          slot,
          weight: structures.reduce((sum, structure) => sum + loopWeight(structure, field, even), 0),
        }));
        for (const slot of [massSlot, ...terms.map((term) => term.slot)]) call.reads.add(slot);
        const weight = (photons ? ((charge3 ?? 0) / 3) ** 2 : 1) * (field.anti === field ? 0.5 : 1);
        return [{ field, massSlot, terms, weight }];
      });
      return (scope: Scope) => {
        const [higgsMass, run] = [scale(scope).abs(), running(scope)];
        const a = run.alphas(higgsMass) / Math.PI;
        let sum = new Complex(0);
        for (const { field, massSlot, terms, weight } of members) {
          const mass = scope.real(massSlot);
          const coupling = terms.reduce((total, term) => total + term.weight * scope.real(term.slot), 0);
          if (mass === 0 || coupling === 0) continue;
          const pole = [CHARM_POLE, run.bottomPole, run.topPole][Math.abs(field.pdg) - 4] ?? Math.abs(mass);
          const amplitude = loop(run, higgsMass, a, field.spin2, Math.abs(field.colour), pole);
          sum = sum.plus(amplitude.times((weight * coupling) / (field.spin2 === 1 ? mass : mass * mass)));
        }
        return sum;
      };
    },
  };
}

export function higgsFunctions(qcd: QcdFunctions, vertices: Vertices): FunctionTable {
  return {
    HggF: ofReals(1, fermionLoop, 'complex'),
    HggV: ofReals(1, vectorLoop, 'complex'),
    HggS: ofReals(1, scalarLoop, 'complex'),
    HggA: ofReals(1, axialLoop, 'complex'),
    Hgam1F: ofReals(1, fermionCorrection, 'complex'),
    Hgam1S: ofReals(1, scalarCorrection, 'complex'),
    Hgam1A: ofReals(1, axialCorrection, 'complex'),
    hGGeven: listed(gluonLoop(true), qcd),
    hAAeven: listed(photonLoop(true), qcd),
    hGGodd: listed(gluonLoop(false), qcd),
    hAAodd: listed(photonLoop(false), qcd),
    lGGhiggs: found(false, true, qcd, vertices),
    lAAhiggs: found(true, true, qcd, vertices),
    lGG5higgs: found(false, false, qcd, vertices),
    lAA5higgs: found(true, false, qcd, vertices),
  };
}
