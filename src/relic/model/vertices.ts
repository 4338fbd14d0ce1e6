import type { SourceTable } from '../../../schemas/model-source.js';
import { type OpenSyntax, parseOpenExpression } from '../../numerics/expression/open.js';
import { nearestName, quote } from '../../wording.js';
import { type Field, PHOTON } from './fields.js';
import type { Linker } from './formulas.js';
import { LorentzExpander, type Monomial, type Structure } from './lorentz.js';
import { atPlace, invalidModel, type Row, rowsOf, unsupportedModel } from './rows.js';
import type { Slots } from './slots.js';

export type { Structure };

/** i Σ coupling × structures × colour, with all legs incoming. */
export interface Vertex {
  readonly legs: readonly Field[];
  /** Each `slot` holds a real coupling. */
  readonly terms: readonly { readonly slot: number; readonly structures: readonly Structure[] }[];
  readonly place: string;
}

const COLUMNS = ['P1', 'P2', 'P3', 'P4', 'factor', 'Lorentz part'];
const COLOURINGS = new Set(['', '-3,3', '8,8', '-3,3,8', '8,8,8']);
/** Three times the charge of the Standard Model's particles, by PDG code. */
const KNOWN_CHARGES = new Map([
  [1, -1],
  [2, 2],
  [3, -1],
  [4, 2],
  [5, -1],
  [6, 2],
  [11, -3],
  [12, 0],
  [13, -3],
  [14, 0],
  [15, -3],
  [16, 0],
  [24, 3],
]);

const keyOf = (legs: readonly Field[]): string =>
  legs
    .map(({ index }) => index)
    .sort((a, b) => a - b)
    .join();

export function vectorsOf({ dots, epsilons, gammas }: Structure): string[] {
  return [...dots.flat(), ...epsilons.flat(), ...gammas.filter((name) => name !== '5')];
}

function checkLegs(legs: readonly Field[], place: string): void {
  const colours = legs
    .map(({ colour }) => colour)
    .filter((colour) => colour !== 1)
    .sort((a, b) => a - b);
  if (!COLOURINGS.has(colours.join())) {
    const remedy = colours.length === 4 ? 'write it through an auxiliary field' : 'ε_ijk is not supported';
    throw unsupportedModel(
      place,
      `a vertex of the colours ${colours.join(', ')} has no colour factor δ, T or f; ${remedy}`,
    );
  }
  const fermions = legs.filter(({ spin2 }) => spin2 === 1).length;
  if (fermions === 4) throw unsupportedModel(place, 'write a vertex of four fermions through an auxiliary field');
  if (fermions % 2 === 1) throw invalidModel(place, 'the vertex has an odd number of fermions');
}

/** Each index of a leg stands once in a term, and any other index twice, to be summed. */
function checkIndices(structure: Structure, legs: readonly Field[], place: string): void {
  const names = vectorsOf(structure);
  const free = legs.flatMap(({ spin2 }, k) =>
    spin2 === 4 ? [`m${k + 1}`, `M${k + 1}`] : spin2 === 2 ? [`m${k + 1}`] : [],
  );
  for (const name of new Set([...names, ...free])) {
    const count = names.filter((other) => other === name).length;
    if (name.startsWith('p') ? Number(name[1]) <= legs.length : count === (free.includes(name) ? 1 : 2)) continue;
    const problem = free.includes(name) ? 'must stand once in each term' : 'belongs to no leg of the vertex';
    throw invalidModel(place, `${name} ${problem}`);
  }
  if (structure.gammas.length > 0 && !legs.some(({ spin2 }) => spin2 === 1)) {
    throw invalidModel(place, 'the vertex has Dirac matrices and no fermions');
  }
}

/** The Feynman rules of a model, without those of ghosts. */
export class Vertices {
  readonly list: Vertex[] = [];
  private readonly byLegs = new Map<string, Vertex>();
  private readonly byField = new Map<Field, Vertex[]>();
  private readonly couplings = new Map<string, number>();

  constructor(
    readonly fields: ReadonlyMap<string, Field>,
    private readonly slots: Slots,
  ) {}

  read(table: SourceTable, linker: Linker): void {
    for (const row of rowsOf(table, COLUMNS)) {
      const names = row.fields.slice(0, 4).filter((name) => name !== '');
      if (!names.some((name) => /\.[cC]$/.test(name))) this.add(names, row, linker);
    }
    for (const { legs, place } of this.list) {
      const conjugates = legs.map(({ anti }) => anti);
      if (legs.some(({ owner }) => owner.role === 'auxiliary') || this.find(conjugates) !== undefined) continue;
      throw invalidModel(
        place,
        `the Hermitian conjugate, of ${conjugates.map(({ name }) => name).join(', ')}, is missing`,
      );
    }
    this.inferCharges();
  }

  find(legs: readonly Field[]): Vertex | undefined {
    return this.byLegs.get(keyOf(legs));
  }

  /** For each vertex of `size` legs that has the given ones, its other legs. */
  completions(given: readonly Field[], size: number): Field[][] {
    return (this.byField.get(given[0]) ?? []).flatMap(({ legs }) => {
      if (legs.length !== size) return [];
      const rest = [...legs];
      for (const leg of given) {
        if (!rest.includes(leg)) return [];
        rest.splice(rest.indexOf(leg), 1);
      }
      return [rest];
    });
  }

  /** Where the charge is unknown, a minimal coupling to the photon tells. */
  isCharged(field: Field): boolean {
    if (field.charge3 !== undefined) return field.charge3 !== 0;
    const photon = [...this.fields.values()].find(({ pdg, role }) => pdg === PHOTON && role === 'particle');
    const terms = (photon && this.find([field, field.anti, photon])?.terms) ?? [];
    const momenta = field.spin2 === 1 ? 0 : 1;
    return terms.some(({ structures }) =>
      structures.some((structure) => vectorsOf(structure).filter((name) => name.startsWith('p')).length === momenta),
    );
  }

  private add(names: readonly string[], { place, fields: [, , , , factor, lorentz] }: Row, linker: Linker): void {
    if (names.length < 3) throw invalidModel(place, 'a vertex has three or four particles');
    const legs = names.map((name) => {
      const field = this.fields.get(name);
      if (field !== undefined) return field;
      throw invalidModel(
        place,
        `${quote(name)} is no particle of the model; the nearest is ${quote(nearestName(name, this.fields.keys()))}`,
      );
    });
    checkLegs(legs, place);
    const earlier = this.find(legs);
    if (earlier !== undefined)
      throw invalidModel(place, `these particles already have a vertex (${earlier.place}); add the two in one row`);
    const expander = new LorentzExpander(place, (tree) => linker.isComplex(tree));
    const [left, right] = [factor, lorentz].map((text) =>
      expander.expand(atPlace(place, () => parseOpenExpression(text.split('%')[0]))),
    );
    const terms = new Map<number, Monomial[]>();
    for (const monomial of expander.product(left, right)) {
      checkIndices(monomial, legs, place);
      const slot = this.coupling(monomial.scalars, `the coupling of ${names.join(', ')}`, place, linker);
      terms.set(slot, [...(terms.get(slot) ?? []), monomial]);
    }
    const vertex = { legs, place, terms: Array.from(terms, ([slot, structures]) => ({ slot, structures })) };
    this.list.push(vertex);
    this.byLegs.set(keyOf(legs), vertex);
    for (const leg of new Set(legs)) this.byField.set(leg, [...(this.byField.get(leg) ?? []), vertex]);
  }

  private coupling(scalars: readonly OpenSyntax[], name: string, place: string, linker: Linker): number {
    const key = JSON.stringify(scalars);
    let slot = this.couplings.get(key);
    if (slot === undefined) {
      const one: OpenSyntax = { kind: 'constant', value: 1 };
      const syntax = scalars.reduce(
        (left, right): OpenSyntax => ({ kind: 'operation', operator: '*', left, right }),
        one,
      );
      const reads = new Set<number>();
      slot = this.slots.add({
        kind: 'internal',
        name,
        place,
        syntax,
        reads,
        evaluate: linker.link(syntax, place, reads),
      });
      this.couplings.set(key, slot);
    }
    return slot;
  }

  /** Charge is conserved at each vertex, so a vertex with one unknown charge gives it. */
  private inferCharges(): void {
    const assign = (field: Field, charge3: number): void => {
      field.charge3 = charge3;
      field.anti.charge3 = 0 - charge3;
    };
    for (const field of this.fields.values()) {
      const known = field.anti === field ? 0 : field.sector === 0 ? KNOWN_CHARGES.get(field.pdg) : undefined;
      if (field.charge3 === undefined && known !== undefined) assign(field, known);
    }
    for (let progress = true; progress; ) {
      progress = false;
      for (const vertex of this.list) {
        const legs = vertex.legs.map(({ owner }) => owner);
        const unknown = legs.find(({ charge3 }) => charge3 === undefined);
        if (unknown === undefined) continue;
        const net = legs.reduce((sum, leg) => sum + (leg === unknown ? 1 : leg === unknown.anti ? -1 : 0), 0);
        const others = legs.filter((leg) => leg !== unknown && leg !== unknown.anti);
        const rest = others.reduce((sum, { charge3 = Number.NaN }) => sum + charge3, 0);
        if (net === 0 || Number.isNaN(rest)) continue;
        assign(unknown, 0 - rest / net);
        progress = true;
      }
    }
  }
}
