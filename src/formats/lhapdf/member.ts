import { type MemberInfo, memberInfoSchema } from '../../../schemas/pdf-info.js';
import { GridfoldError } from '../../errors.js';
import type { ConvolutionType } from '../../grid/grid.js';
import { standardPid } from '../../grid/partons.js';
import { interpolatedDensity } from '../../pdf/knot-table.js';
import { Knots } from '../../pdf/knots.js';
import { checkScale, type Pdf, type ScaleRange } from '../../pdf/pdf.js';
import { type Coupling, readCoupling, readTheory } from './coupling.js';
import type { MemberFile } from './member-file.js';
import type { Metadata } from './metadata.js';

/** By the value of ForcePositive. */
const FLOORS = [-Infinity, 0, 1e-10];

/** Most sets do not say what they are, and then have no type. */
function declaredType({ SetType, Polarized }: MemberInfo): ConvolutionType | undefined {
  if (SetType?.toLowerCase() === 'fragfn') return Polarized ? 'polarised-fragmentation' : 'fragmentation';
  return Polarized ? 'polarised-pdf' : undefined;
}

/** A set with wrong or no keys for αs still gives densities, so the error waits until αs is asked for. */
function couplingOrError(name: string, metadata: Metadata, scales: ScaleRange): Coupling & Pick<Pdf, 'theory'> {
  try {
    return { ...readCoupling(name, metadata), theory: readTheory(metadata, scales) };
  } catch (error) {
    if (!(error instanceof GridfoldError)) throw error;
    return {
      alphasQ2: () => {
        throw error;
      },
    };
  }
}

/**
 * The PDF of a member file. `known` holds the knots of the members before it: members with equal knots share
 * one object, and so share the interpolation weights in a plan.
 */
export function createMember(
  name: string,
  file: MemberFile,
  metadata: Metadata,
  known: Knots[],
  given?: ConvolutionType,
): Pdf {
  const info = metadata.read(memberInfoSchema);
  const sorted = (pids: readonly number[]): string =>
    pids
      .map(standardPid)
      .sort((a, b) => a - b)
      .join(', ');
  if (sorted(info.Flavors) !== sorted(file.pids)) {
    throw metadata.error(
      ['Flavors'],
      `Flavors lists ${sorted(info.Flavors)}, but ${name} has columns for ${sorted(file.pids)}`,
    );
  }
  const own = new Knots(file.x, file.subgrids, info.Interpolator);
  const knots = known.find((other) => other.equals(own)) ?? own;
  if (knots === own) known.push(own);
  const type = given ?? declaredType(info);
  const floor = type?.startsWith('polarised') ? -Infinity : FLOORS[info.ForcePositive];
  const columns = new Map(file.pids.map((pid, column) => [pid, column]));
  const coupling = couplingOrError(name, metadata, knots.range);
  return Object.freeze({
    name,
    particle: info.Particle,
    type,
    range: knots.range,
    theory: coupling.theory,
    alphasRange: coupling.range,
    xfxQ2: interpolatedDensity(name, { knots, columns, values: file.values, floor }, info.Extrapolator),
    alphasQ2: (q2: number): number => {
      checkScale(name, q2);
      return coupling.alphasQ2(q2);
    },
  });
}
