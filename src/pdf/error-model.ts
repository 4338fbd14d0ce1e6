import { UnsupportedError } from '../errors.js';
import { counted, quote } from '../wording.js';

/** The confidence level of one standard deviation, in per cent. */
export const ONE_SIGMA = 68.26894921370858;

const CORES = ['hessian', 'symmhessian', 'replicas'] as const;

/** How the members of a set express its uncertainty. */
export interface ErrorModel {
  readonly name: string;
  readonly size: number;
  readonly core: (typeof CORES)[number];
  /** Members 1 to `coreMembers` are eigenvectors or replicas. */
  readonly coreMembers: number;
  /** In per cent. */
  readonly confidenceLevel: number;
  /** Groups of parameter variations; a mirrored member counts on both sides of the centre. */
  readonly variations: readonly (readonly { readonly member: number; readonly mirrored: boolean }[])[];
}

/** Reads an LHAPDF `ErrorType` such as `hessian`, `replicas+as` or `symmhessian+as+mb*mc+$x`. */
export function errorModel(name: string, size: number, errorType: string | undefined, level = ONE_SIGMA): ErrorModel {
  const refuse = (problem: string): never => {
    throw new UnsupportedError('UNSUPPORTED', `${name} gives no PDF error: ${problem}`);
  };
  const [first, ...suffixes] = (errorType ?? '')
    .toLowerCase()
    .split('+')
    .map((part) => part.trim());
  const core =
    CORES.find((known) => known === first) ??
    refuse(`its ErrorType is ${quote(errorType ?? 'missing')}. Take a set of type ${CORES.join(', ')}.`);
  const groups = suffixes.map((suffix) =>
    suffix
      .split('*')
      .flatMap((part) => (part.startsWith('$') ? [true] : part.startsWith('#') ? [false] : [false, false])),
  );
  const coreMembers = size - 1 - groups.flat().length;
  if (coreMembers < (core === 'symmhessian' ? 1 : 2) || (core === 'hessian' && coreMembers % 2 !== 0)) {
    const needs = core === 'hessian' ? 'whole pairs' : 'more';
    refuse(
      `it has ${counted(Math.max(0, coreMembers), 'error member')}, and ErrorType ${errorType} needs ${needs}. Check NumMembers.`,
    );
  }
  let member = coreMembers;
  const variations = groups.map((group) => group.map((mirrored) => ({ member: ++member, mirrored })));
  return { name, size, core, coreMembers, confidenceLevel: core === 'replicas' ? ONE_SIGMA : level, variations };
}
