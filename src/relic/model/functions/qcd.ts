import { Complex } from '../../../numerics/complex.js';
import type { Call, FunctionTable, ModelFunction } from '../formulas.js';
import { Handle, type Scope, type Slots } from '../slots.js';
import { Running } from './running.js';

/** CalcHEP's inputs for a model that never calls initQCD. */
const DEFAULT_INPUTS = [0.1184, 1.2, 4.23, 173.07];

let latest: [string, Handle<Running>] | undefined;

/** A scan asks for the same set-up at every point. */
function setUp([alphas, charm, bottom, top]: readonly number[], mostFlavours: number): Handle<Running> {
  const key = [alphas, charm, bottom, top, mostFlavours].join();
  if (latest?.[0] !== key) {
    const running = new Running(alphas, charm, bottom, top, mostFlavours);
    latest = [key, new Handle(running.lambdas[0], running)];
  }
  return latest[1];
}

export function runningIn(scope: Scope, slot: number): Running {
  return (scope.complex(slot) as Handle<Running>).content;
}

/** The QCD functions of one model. Each call uses the last `initQCD` above it. */
export class QcdFunctions {
  /** The slot of the last set-up. */
  slot: number;

  constructor(private readonly slots: Slots) {
    const evaluate = (): Complex => setUp(DEFAULT_INPUTS, 6);
    this.slot = slots.add({ kind: 'internal', name: 'initQCD', place: '', evaluate, reads: new Set() });
  }

  runningFor(call: Call): (scope: Scope) => Running {
    const { slot } = this;
    call.reads.add(slot);
    return (scope) => runningIn(scope, slot);
  }

  table(): FunctionTable {
    const init = (mostFlavours: number): ModelFunction => ({
      value: 'real',
      link: (call) => {
        call.count(4);
        const reals = call.reals();
        const evaluate = (scope: Scope): Complex => setUp(reals(scope), mostFlavours);
        const slot = this.slots.add({
          kind: 'internal',
          name: call.name,
          place: call.place,
          evaluate,
          reads: new Set(call.reads),
        });
        this.slot = slot;
        call.reads.add(slot);
        return (scope) => scope.complex(slot);
      },
    });
    const use = (count: number, apply: (running: Running, a: number, b: number) => number): ModelFunction => ({
      value: 'real',
      link: (call) => {
        call.count(count);
        const [reals, running] = [call.reals(), this.runningFor(call)];
        return (scope) => {
          const values = reals(scope);
          return new Complex(apply(running(scope), values[0], values[1]));
        };
      },
    });
    const lightEffective = use(2, (qcd, mass, scale) => qcd.mass(mass, 2, scale) * qcd.widthFactor(scale));
    return {
      initQCD: init(6),
      initQCD5: init(5),
      alphaQCD: use(1, (qcd, scale) => qcd.alphas(scale)),
      nfQCD: use(1, (qcd, scale) => qcd.flavours(scale)),
      McRun: use(1, (qcd, scale) => qcd.quarkMass(4, scale)),
      MbRun: use(1, (qcd, scale) => qcd.quarkMass(5, scale)),
      MtRun: use(1, (qcd, scale) => qcd.quarkMass(6, scale)),
      MqRun: use(2, (qcd, mass, scale) => qcd.mass(mass, 2, scale)),
      McEff: use(1, (qcd, scale) => qcd.effectiveMass(4, scale)),
      MbEff: use(1, (qcd, scale) => qcd.effectiveMass(5, scale)),
      MtEff: use(1, (qcd, scale) => qcd.effectiveMass(6, scale)),
      MqEff: lightEffective,
      Mqeff: lightEffective,
      bPoleMass: use(0, (qcd) => qcd.bottomPole),
      tPoleMass: use(0, (qcd) => qcd.topPole),
    };
  }
}
