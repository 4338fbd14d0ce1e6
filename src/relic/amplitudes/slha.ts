import type { Slha } from '../../../schemas/model-source.js';
import type { WarningHandler } from '../../warnings.js';
import { brief } from '../../wording.js';
import type { Field } from '../model/fields.js';
import { slhaValue } from '../model/functions/spectrum.js';
import type { ModelPoint } from '../model/point.js';
import { widthsAt } from './widths.js';

const isStandard = ({ pdg, sector }: Field): boolean =>
  sector === 0 && ((pdg >= 1 && pdg <= 6) || (pdg >= 11 && pdg <= 16) || (pdg >= 21 && pdg <= 25));

/** The masses, quantum numbers and computed decays of a point, as SLHA data. */
export function slhaOf(point: ModelPoint, { offShell = true }: { readonly offShell?: boolean } = {}): Slha {
  const particles = point.model.particles.filter(({ isAnti }) => !isAnti);
  const masses = particles
    .filter(({ massSlot }) => massSlot !== undefined)
    .map((field) => ({ key: [field.pdg], value: point.signedMass(field), comment: field.name }));
  const numbers = particles
    .filter((field) => !isStandard(field))
    .map((field) => ({
      name: `QNUMBERS ${field.pdg}`,
      entries: [
        { key: [1], value: field.charge3 ?? 0, comment: `three times the charge of ${field.name}` },
        { key: [2], value: field.spin2 + 1, comment: 'spin states' },
        { key: [3], value: field.colour, comment: 'colour' },
        { key: [4], value: Number(field.anti !== field), comment: 'has an antiparticle' },
      ],
    }));
  const decays = particles
    .filter((field) => field.width.name !== undefined || !isStandard(field))
    .map((field) => {
      const partials = widthsAt(point, offShell)
        .partials(field)
        .toSorted((a, b) => b.width - a.width);
      const width = partials.reduce((sum, partial) => sum + partial.width, 0);
      const channels = partials.map(({ process, width: partial }) => ({
        branching: partial / width,
        products: process.outgoing.map(({ pdg }) => pdg),
        comment: process.name,
      }));
      return { pdg: field.pdg, width, comment: field.name, channels };
    });
  return { blocks: [{ name: 'MASS', entries: masses }, ...numbers], decays };
}

/** The values that SLHA data give to a model: BLOCK MASS sets the masses that are inputs, and DECAY can pin the widths. */
export function slhaSettings(
  point: ModelPoint,
  slha: Slha,
  widths: boolean,
): { set: Record<string, number>; pin: Record<string, number> } {
  const { particles, slots } = point.model;
  const [set, pin]: Record<string, number>[] = [{}, {}];
  for (const { pdg, massSlot, width, isAnti } of particles) {
    const mass = isAnti ? undefined : slhaValue(slha, 'MASS', [Math.abs(pdg)]);
    if (mass !== undefined && massSlot !== undefined && slots.list[massSlot].kind === 'parameter')
      set[slots.list[massSlot].name] = mass;
    const decay = slha.decays.findLast((each) => each.pdg === pdg);
    if (widths && decay !== undefined && width.name !== undefined) pin[width.name] = decay.width;
  }
  return { set, pin };
}

/** A dark mass that the model computes does not follow BLOCK MASS. */
export function warnOfOtherMasses(point: ModelPoint, slha: Slha, warn: WarningHandler): void {
  for (const field of point.model.particles) {
    const { sector, isAnti, pdg, massSlot, name } = field;
    const given = sector > 0 && !isAnti ? slhaValue(slha, 'MASS', [Math.abs(pdg)]) : undefined;
    if (given === undefined || massSlot === undefined || point.model.slots.list[massSlot].kind === 'parameter')
      continue;
    if (Math.abs(Math.abs(given) - point.mass(field)) <= 1e-6 * Math.abs(given)) continue;
    warn({
      code: 'IGNORED_CONTENT',
      message: `The model computes the mass of ${name}, ${brief(point.mass(field), 7)} GeV; the SLHA file's ${brief(given, 7)} GeV is not used.`,
    });
  }
}
