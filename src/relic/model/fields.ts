import type { SourceTable } from '../../../schemas/model-source.js';
import { quote } from '../../wording.js';
import { invalidModel, type Row, rowsOf, unsupportedModel } from './rows.js';
import type { Slots } from './slots.js';

/** Only a `particle` can be external. The others are derived from a gauge boson, or do not propagate. */
export type FieldRole = 'particle' | 'auxiliary' | 'goldstone' | 'tensor';

/** A particle or an antiparticle, as the incoming leg of a vertex. */
export interface Field {
  readonly index: number;
  readonly name: string;
  readonly title: string;
  readonly pdg: number;
  readonly role: FieldRole;
  /** Twice the spin. */
  readonly spin2: number;
  /** 1, 3, -3 or 8. */
  readonly colour: number;
  /** -1 or 1 for a massless fermion with only that helicity, otherwise 0. */
  readonly helicity: number;
  /** Spin states times colours. */
  readonly states: number;
  readonly feynmanGauge: boolean;
  /** The number of leading tildes: 0 for the Standard Model. */
  readonly sector: number;
  /** Undefined for a mass of 0. */
  readonly massSlot: number | undefined;
  /** Without a name the width is 0; without a slot it is computed. */
  readonly width: { readonly name?: string; readonly slot?: number };
  readonly place: string;
  /** Whether this is the second name of its row. */
  readonly isAnti: boolean;
  anti: Field;
  /** The particle whose mass and width it has: itself, or its gauge boson. */
  owner: Field;
  /** Three times the electric charge, where the table or the vertices tell it. */
  charge3: number | undefined;
}

export const PHOTON = 22;
export const GLUON = 21;
const COLUMNS = ['full name', 'particle', 'antiparticle', 'PDG code', '2*spin', 'mass', 'width', 'colour', 'aux'];

type Draft = Omit<Field, 'index' | 'anti' | 'owner'>;

function draftOf({ place, fields }: Row, slots: Slots): Draft {
  const [title, name, antiName, pdg, spin2, mass, width, colour, aux] = fields;
  for (const each of [name, antiName]) {
    if (!/^[^\s,.]+$/.test(each)) throw invalidModel(place, `${quote(each)} is no name for a particle`);
  }
  if (!/^[+-]?\d*$/.test(pdg))
    throw invalidModel(place, `the PDG code of ${name} is ${quote(pdg)}, not a whole number`);
  if (!['0', '1', '2'].includes(spin2)) {
    throw unsupportedModel(
      place,
      `${name} has 2*spin = ${spin2}; only scalars, fermions of spin 1/2 and vectors are supported`,
    );
  }
  if (!['1', '3', '-3', '8'].includes(colour)) {
    const what = /^-?6$/.test(colour) ? 'is a colour sextet' : `has the colour ${quote(colour)}`;
    throw unsupportedModel(place, `${name} ${what}; only singlets, triplets and octets are supported`);
  }
  if (name === antiName && colour.endsWith('3')) throw invalidModel(place, `the triplet ${name} needs an antiparticle`);
  const mark = aux.toUpperCase();
  if (!/^([+-]?\d+|[GLR]|!?\*|)$/.test(mark)) {
    throw invalidModel(
      place,
      `the aux field of ${name} is ${quote(aux)}; write G, L, R, *, three times the charge, or nothing`,
    );
  }
  const isZero = (text: string): boolean => Number(text) === 0;
  const massSlot = isZero(mass) ? undefined : slots.find(mass, place, `the mass of ${name}`);
  const helicity = mark === 'L' ? -1 : mark === 'R' ? 1 : 0;
  if (helicity !== 0 && (spin2 !== '1' || massSlot !== undefined || name === antiName)) {
    throw invalidModel(place, `${name} has the mark ${mark}, which is for a massless fermion with an antiparticle`);
  }
  if (mark === 'G' && spin2 !== '2') throw invalidModel(place, `${name} has the mark G, which is for a vector`);
  if (mark.includes('*') && massSlot === undefined)
    throw invalidModel(place, `the auxiliary field ${name} needs a mass`);
  const spins = helicity !== 0 ? 1 : spin2 === '2' && massSlot === undefined ? 2 : Number(spin2) + 1;
  const given = (): Field['width'] => ({ name: width, slot: slots.find(width, place, `the width of ${name}`) });
  return {
    name,
    title,
    pdg: Number(pdg),
    role: mark.includes('*') ? 'auxiliary' : 'particle',
    spin2: Number(spin2),
    colour: Number(colour),
    helicity,
    states: spins * Math.abs(Number(colour)),
    feynmanGauge: mark === 'G' || (spin2 === '2' && massSlot === undefined),
    sector: name.length - name.replace(/^~+/, '').length,
    massSlot,
    width: isZero(width) ? {} : width.startsWith('!') ? { name: width.slice(1).trim() } : given(),
    place,
    isAnti: false,
    charge3: /\d/.test(mark) ? Number(mark) : undefined,
  };
}

/** All fields by name: particles, antiparticles, and the Goldstone and tensor fields of gauge bosons. */
export function readFields(table: SourceTable, slots: Slots): Map<string, Field> {
  const fields = new Map<string, Field>();
  const add = (draft: Draft, owner?: Field): Field => {
    const earlier = fields.get(draft.name);
    if (earlier !== undefined) throw invalidModel(draft.place, `${draft.name} is already defined (${earlier.place})`);
    const field = { ...draft, index: fields.size, anti: undefined, owner } as unknown as Field;
    field.anti = field;
    field.owner = owner ?? field;
    fields.set(field.name, field);
    return field;
  };
  const addPair = (draft: Draft, antiName: string, owner?: Field): Field => {
    const field = add(draft, owner);
    if (antiName === draft.name) return field;
    const { pdg, colour, helicity, charge3 } = draft;
    const opposite = { pdg: -pdg, colour: Math.abs(colour) === 3 ? -colour : colour, helicity: 0 - helicity };
    field.anti = add(
      { ...draft, ...opposite, name: antiName, isAnti: true, charge3: charge3 && -charge3 },
      owner?.anti,
    );
    field.anti.anti = field;
    return field;
  };
  for (const row of rowsOf(table, COLUMNS)) {
    const draft = draftOf(row, slots);
    const field = addPair(draft, row.fields[2]);
    const derive = (suffix: string, role: FieldRole, spin2: number): void => {
      addPair({ ...draft, name: field.name + suffix, role, spin2 }, field.anti.name + suffix, field);
    };
    if (draft.feynmanGauge && draft.massSlot !== undefined) derive('.f', 'goldstone', 0);
    if (draft.spin2 === 2) derive('.t', 'tensor', 4);
  }
  return fields;
}

/** As in `~X,~X->W+,W-`. */
export function processName(incoming: readonly Field[], outgoing: readonly Field[]): string {
  return [incoming, outgoing].map((side) => side.map(({ name }) => name).join(',')).join('->');
}
