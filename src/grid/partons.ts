export const GLUON = 21;
export const PHOTON = 22;

/** Old files and many programs call the gluon 0. */
export function standardPid(pid: number): number {
  return pid === 0 ? GLUON : pid;
}

/** Quarks and leptons change sign; the gluon, the photon and the Z do not. */
export function antiparticle(pid: number): number {
  return pid === GLUON || pid === PHOTON || pid === 23 || pid === 25 ? pid : -pid;
}

/** Quarks in the order in which the evolution basis takes them up. */
const QUARKS = [2, 1, 3, 4, 5, 6];

/**
 * A member of the evolution basis as (PDG id, coefficient) pairs, or undefined for any other id.
 * 100 is the sum of q + q̄ and 200 that of q - q̄. Adding n² - 1 gives the first n - 1 quarks minus n - 1 times the next.
 */
export function evolutionBasisMember(id: number): [number, number][] | undefined {
  const family = Math.floor(id / 100);
  const n = Math.sqrt((id % 100) + 1);
  if ((family !== 1 && family !== 2) || !Number.isInteger(n) || n > QUARKS.length) return undefined;
  const antiquarkSign = family === 1 ? 1 : -1;
  return (n === 1 ? QUARKS : QUARKS.slice(0, n)).flatMap((quark, k): [number, number][] => {
    const coefficient = n > 1 && k === n - 1 ? 1 - n : 1;
    return [
      [quark, coefficient],
      [-quark, antiquarkSign * coefficient],
    ];
  });
}

/** The PDG partons behind an id of a channel, in the PDF of the hadron or, if `conjugate`, of its antiparticle. */
export function partonsOf(id: number, basis: 'pdg' | 'evolution', conjugate: boolean): [number, number][] {
  const terms = (basis === 'evolution' && evolutionBasisMember(id)) || [[id, 1]];
  return terms.map(([pid, coefficient]) => [conjugate ? antiparticle(pid) : pid, coefficient]);
}

const EVOLUTION_IDS = [100, 200].flatMap((family) => QUARKS.map((_, k) => family + (k + 1) ** 2 - 1));

/** A PDG parton as (id, coefficient) pairs of the evolution basis, whose members are orthogonal. */
export function inEvolutionBasis(pid: number): [number, number][] {
  if (!QUARKS.includes(Math.abs(pid))) return [[pid, 1]];
  return EVOLUTION_IDS.flatMap((id): [number, number][] => {
    const member = evolutionBasisMember(id) ?? [];
    const norm = member.reduce((sum, [, coefficient]) => sum + coefficient ** 2, 0);
    return member.flatMap(([parton, coefficient]): [number, number][] =>
      parton === pid ? [[id, coefficient / norm]] : [],
    );
  });
}
