import type { CardInput } from '../../schemas/evolution-card.js';
import { dpdCardSchema } from '../../schemas/multiparton.js';
import { SettingError } from '../../src/errors.js';
import type { EvolutionInput } from '../../src/evolution/dglap/input.js';
import { createDpd, type DpdSettings } from '../../src/evolution/dpd/create.js';
import type { Dpd } from '../../src/evolution/dpd/dpd.js';
import type { DpdTerm } from '../../src/evolution/dpd/terms.js';
import { readCard } from '../../src/formats/card.js';
import { withoutUndefined } from '../../src/options.js';
import { cardInputs } from '../evolution/card.js';

export type DpdCardOptions = Pick<DpdSettings, 'mu' | 'flavours' | 'onProgress' | 'onWarning'>;

const TEXT_KEYS = new Set(['description', 'pdf', 'pdf2', 'pairs', 'definitions', 'scale', '$schema']);

/** The distribution that a card describes. `mu` and `flavours` stand in place of the card's. */
export async function dpdFromCard(file: string, options: DpdCardOptions = {}): Promise<Dpd> {
  const { settings, blame } = readCard(file, dpdCardSchema, TEXT_KEYS);
  const { kind, description, $schema, pdf: shared, input, flavours, ...theory } = settings;
  const pdfOf = async (given: CardInput | undefined): Promise<EvolutionInput | undefined> => {
    if (given === undefined) return undefined;
    const { inputs } = await cardInputs(file, given, blame, options.onWarning);
    return blame(() => {
      if (inputs.length === 1) return inputs[0];
      throw new SettingError(['pdf', 'members'], 'must name one member: a distribution is made from one PDF');
    });
  };
  const terms: DpdTerm[] = [];
  for (const term of input) {
    const pdfs = {
      pdf: await pdfOf(term.pdf ?? (term.form === 'user' ? undefined : shared)),
      pdf2: await pdfOf(term.pdf2),
    };
    terms.push({ ...term, ...withoutUndefined(pdfs) } as DpdTerm);
  }
  // The card's flavours belong to the card's scales.
  const own = { ...theory, input: terms, flavours: options.mu === undefined ? flavours : undefined };
  return blame(() => createDpd({ ...own, ...withoutUndefined(options) } as DpdSettings));
}
