import { type MemberInfo, memberInfoSchema } from '../../../schemas/pdf-info.js';
import { GridfoldError } from '../../errors.js';
import type { ConvolutionType } from '../../grid/grid.js';
import { standardPid } from '../../grid/partons.js';
import { Memo } from '../../memo.js';
import { interpolatedDensity } from '../../pdf/knot-table.js';
import { type Interpolator, Knots } from '../../pdf/knots.js';
import { checkScale, type Pdf, pureCoupling, type ScaleRange, withoutMember } from '../../pdf/pdf.js';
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

/** What the members of a set have in common. With one object for each, a plan tabulates many members in one sweep. */
export class Commons {
  private readonly knots: Knots[] = [];
  private readonly columns = new Memo<ReadonlyMap<number, number>>();
  private readonly couplings = new Memo<Pick<Pdf, 'alphasQ2' | 'alphasRange' | 'theory'>>();

  knotsOf({ x, subgrids }: MemberFile, interpolator: Interpolator): Knots {
    const known = this.knots.find((other) => other.has(x, subgrids, interpolator));
    return known ?? this.knots[this.knots.push(new Knots(x, subgrids, interpolator)) - 1];
  }

  columnsOf({ pids }: MemberFile): ReadonlyMap<number, number> {
    return this.columns.get(String(pids), () => new Map(pids.map((pid, column) => [pid, column])));
  }

  couplingOf(name: string, metadata: Metadata, knots: Knots): Pick<Pdf, 'alphasQ2' | 'alphasRange' | 'theory'> {
    return this.couplings.get(`${this.knots.indexOf(knots)} ${metadata.own}`, () => {
      const set = withoutMember(name);
      const { alphasQ2, range, theory } = couplingOrError(set, metadata, knots.range);
      const checked = (q2: number): number => {
        checkScale(set, q2);
        return alphasQ2(q2);
      };
      return { theory, alphasRange: range, alphasQ2: pureCoupling(checked) };
    });
  }
}

/** The PDF of a member file. */
export function createMember(
  name: string,
  file: MemberFile,
  metadata: Metadata,
  commons: Commons,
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
  const knots = commons.knotsOf(file, info.Interpolator);
  const type = given ?? declaredType(info);
  const floor = type?.startsWith('polarised') ? -Infinity : FLOORS[info.ForcePositive];
  const table = { knots, columns: commons.columnsOf(file), values: file.values, floor };
  return Object.freeze({
    name,
    particle: info.Particle,
    type,
    range: knots.range,
    ...commons.couplingOf(name, metadata, knots),
    xfxQ2: interpolatedDensity(name, table, info.Extrapolator),
  });
}
