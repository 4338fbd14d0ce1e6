import { SettingError, UnsupportedError } from '../../errors.js';
import { PARTONS } from '../../pdf/error-measure.js';
import { emitWarning, type WarningHandler } from '../../warnings.js';
import { brief, quote, refuseUnknownKeys } from '../../wording.js';
import type { Stop } from '../dglap/theory.js';
import { Dpd, type DpdScales, evolverOf, type Progress } from './dpd.js';
import { type DpdTheory, FRAME_KEYS, Frame } from './frame.js';
import { type SliceEvolver, SliceLayout } from './slice.js';
import { compileTerm, type DpdTerm, type PairsAt, stopsOf } from './terms.js';

export interface DpdSettings extends DpdTheory, Partial<DpdScales> {
  /** One term, or several, which are added. Each is evolved from its own scale to `mu`, by default `mu0`. */
  readonly input: DpdTerm | readonly DpdTerm[];
  readonly onProgress?: Progress;
  readonly onWarning?: WarningHandler;
}

const KEYS = new Set([...FRAME_KEYS, 'input', 'mu', 'flavours', 'onProgress', 'onWarning']);
const MOST_BYTES = 2 ** 32;

/** Whether a parton, by its place among the 13, takes part on one side. */
function takesPart(frame: Frame, side: number, parton: number, nf: number): boolean {
  const { type } = frame.theories[side];
  return parton === 6 ? type !== 'transversity' : type !== 'linear-gluon' && Math.abs(parton - 6) <= nf;
}

/** A term on the nodes at one y, in the evolution basis. */
function sampled(
  frame: Frame,
  pairsAt: PairsAt,
  nf: number,
  term: DpdTerm,
  fail: (problem: string) => Error,
): Float64Array {
  const layout = new SliceLayout(frame.x, [nf, nf]);
  const [slice, pairs] = [new Float64Array(layout.length), new Float64Array(169)];
  const starts = Int32Array.from(pairs, (_, k) => {
    const [a, b] = [Math.floor(k / 13), k % 13];
    return takesPart(frame, 0, a, nf) && takesPart(frame, 1, b, nf)
      ? ((b - 6 + nf) * layout.lanes[0] + a - 6 + nf) * layout.plane
      : -1;
  });
  const [{ x: x1 }, { x: x2, stride }] = frame.x;
  const { factor = 1 } = term;
  for (let i = 0; i < x1.length; i++) {
    for (let j = 0; j < x2.length && (!isCut(term) || x1[i] + x2[j] < 1); j++) {
      pairsAt(i, j, pairs.fill(0));
      for (let k = 0; k < 169; k++) {
        if (pairs[k] === 0) continue;
        const value = factor * pairs[k];
        if (starts[k] >= 0 && Number.isFinite(value)) slice[starts[k] + i * stride + j] = value;
        else {
          const place = `for the partons ${PARTONS[Math.floor(k / 13)]} and ${PARTONS[k % 13]} at x1 = ${brief(x1[i])}, x2 = ${brief(x2[j])}`;
          const reason = starts[k] < 0 ? `; it must be 0, with ${nf} flavours and these polarisations` : '';
          throw fail(`is ${quote(value)} ${place}${reason}`);
        }
      }
    }
  }
  return layout.rotated(slice, 'lanes');
}

const isCut = (term: DpdTerm): boolean => term.form !== 'product' || term.cut !== false;

/** A double parton distribution from its input. Diehl, Nagar, Plößl and Tackmann, Eur. Phys. J. C83 (2023) 536. */
export function createDpd(settings: DpdSettings): Dpd {
  refuseUnknownKeys(settings, KEYS, 'createDpd');
  const { input, mu, flavours, onProgress, onWarning: warn = emitWarning, ...theory } = settings;
  const said = new Set<string>();
  const onWarning: WarningHandler = (warning) => {
    if (!said.has(warning.message)) warn(warning);
    said.add(warning.message);
  };
  const frame = new Frame(theory);
  for (const message of frame.theories.flatMap(({ notes }) => notes)) onWarning({ code: 'APPROXIMATE', message });
  const terms: readonly DpdTerm[] = [input ?? []].flat();
  if (terms.length === 0)
    throw new SettingError(['input'], 'is missing: give a product, a splitting or a term of your own');
  const plans = terms.map((term, k) => {
    const context = { frame, place: Array.isArray(input) ? ['input', k] : ['input'], onWarning };
    return { term, place: context.place, termAt: compileTerm(term, context), stops: stopsOf(term, context) };
  });
  // Without a wish, no flavour of the input is lost.
  const most = Math.max(...plans.flatMap(({ stops }) => stops.map(({ nf }) => nf)));
  const active = frame.stops(mu ?? theory.mu0, flavours);
  const [first, second] = active.map(({ q2, nf }) => ({
    q2,
    nf: flavours === undefined && mu === undefined ? most : nf,
  }));
  const { length } = new SliceLayout(frame.x, [first.nf, second.nf]);
  if (8 * length * frame.y.y.length > MOST_BYTES) {
    throw new UnsupportedError('TOO_LARGE', 'The distribution would take more than 4 GiB. Give the grids fewer nodes.');
  }
  const slices = Array.from(frame.y.y, () => new Float64Array(length));
  for (const [k, { term, place, termAt, stops }] of plans.entries()) {
    let last: { stop: Stop; evolver: SliceEvolver } | undefined;
    for (const [node, stop] of stops.entries()) {
      if (last?.stop.q2 !== stop.q2 || last.stop.nf !== stop.nf)
        last = { stop, evolver: evolverOf(frame, [stop, stop], [first, second]) };
      const y = frame.y.y[node];
      const fail = (problem: string): Error => new SettingError(place, `at y = ${brief(y)} ${problem}`);
      last.evolver.add(sampled(frame, termAt(y, stop), stop.nf, term, fail), slices[node]);
      onProgress?.(k * stops.length + node + 1, plans.length * stops.length);
    }
  }
  return new Dpd(frame, [first, second], terms.every(isCut), slices);
}
