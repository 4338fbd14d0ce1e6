import * as z from 'zod';
import { ORDERS } from '../../schemas/qcd-names.js';
import { InputError, UnsupportedError } from '../../src/errors.js';
import type { TheorySettings } from '../../src/evolution/dglap/theory.js';
import { checkedGrid } from '../../src/grid/create-grid.js';
import type { Grid } from '../../src/grid/grid.js';
import { validate } from '../../src/validate.js';
import { emitWarning, type WarningHandler } from '../../src/warnings.js';

const number = z.number();
const optional = number.nullish();

/** The keys of NNPDF's theory cards that bear on the evolution. */
const cardSchema = z.looseObject({
  PTO: z.int().min(0).max(3),
  Q0: number,
  alphas: number,
  Qref: number,
  mc: number,
  mb: number,
  mt: number,
  kcThr: optional,
  kbThr: optional,
  ktThr: optional,
  MaxNfPdf: optional,
  MaxNfAs: optional,
  NfFF: optional,
  nf0: optional,
  nfref: optional,
  QED: optional,
  XIR: optional,
  XIF: optional,
  fact_to_ren_scale_ratio: optional,
  FNS: z.string().nullish(),
  HQ: z.string().nullish(),
  ModEv: z.string().nullish(),
});

function parsed(text: string | undefined): z.output<typeof cardSchema> {
  const fail = (problem: string): InputError =>
    new InputError(
      'INVALID_GRID',
      `The file holds no theory that gridfold can read: ${problem.replace(/\.$/, '')}. Write the theory out in the card.`,
    );
  if (text === undefined) throw fail('it is no FK table of gridfold, and has no key "theory"');
  let value: unknown;
  try {
    value = JSON.parse(text);
  } catch {
    throw fail('its key "theory" is not JSON');
  }
  return validate(cardSchema, value, fail);
}

/** The theory that an FK table records: one of ours, or one of NNPDF in its key `theory`. */
export function storedTheory(given: Grid, onWarning: WarningHandler = emitWarning): TheorySettings {
  const { fk, metadata } = checkedGrid(given);
  if (fk !== undefined)
    return {
      ...(structuredClone(fk.theory) as unknown as TheorySettings),
      type: fk.transversity ? 'transversity' : undefined,
    };
  const card = parsed(metadata.theory);
  const most = card.MaxNfPdf ?? 6;
  const foreign = [
    (card.QED ?? 0) > 0 && 'QED evolution',
    (card.HQ ?? 'POLE') !== 'POLE' && 'running masses',
    (card.MaxNfAs ?? most) !== most && 'other flavours in the coupling than in the densities',
    [card.XIR, card.XIF, card.fact_to_ren_scale_ratio].some((factor) => (factor ?? 1) !== 1) && 'varied scales',
  ].filter(Boolean);
  if (foreign.length > 0)
    throw new UnsupportedError(
      'UNSUPPORTED',
      `The stored theory has ${foreign.join(' and ')}, which gridfold does not take over. Write the theory out in the card.`,
    );
  if (card.PTO > 0 && !['EXA', 'iterate-exact'].includes(card.ModEv ?? 'EXA')) {
    const message = `The stored theory solves the evolution and the coupling by the expansion ${card.ModEv}, and gridfold solves them exactly. Results differ by terms of the next order.`;
    onWarning({ code: 'APPROXIMATE', message });
  }
  const heavy = (values: readonly number[]): Record<string, number> =>
    Object.fromEntries(['c', 'b', 't'].slice(0, most - 3).map((quark, k) => [quark, values[k]]));
  const flavours = /^FFN/.test(card.FNS ?? '')
    ? { nf: card.NfFF ?? most }
    : {
        masses: heavy([card.mc, card.mb, card.mt]),
        matchAt: heavy([card.kcThr ?? 1, card.kbThr ?? 1, card.ktThr ?? 1]),
      };
  return {
    order: ORDERS[card.PTO],
    mu0: card.Q0,
    inputFlavours: card.nf0 ?? undefined,
    alphas: { value: card.alphas, mu: card.Qref, nf: card.nfref ?? undefined },
    ...flavours,
  };
}
