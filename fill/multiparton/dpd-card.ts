import type { CardInput } from '../../schemas/evolution-card.js';
import { dpdCardSchema } from '../../schemas/multiparton.js';
import { SettingError } from '../../src/errors.js';
import type { EvolutionInput } from '../../src/evolution/dglap/input.js';
import { type Parameterisation, planFormulas } from '../../src/evolution/dglap/parameterisation.js';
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
  const pdfOf = async (
    given: CardInput | undefined,
    ...place: (string | number)[]
  ): Promise<EvolutionInput | undefined> => {
    if (given === undefined) return undefined;
    // An evolution's card calls it `input`.
    const blameHere = <R>(action: () => R): R =>
      blame(() => {
        try {
          return action();
        } catch (error) {
          throw error instanceof SettingError ? error.under(place, 1) : error;
        }
      });
    const { inputs } = await cardInputs(file, given, blameHere, options.onWarning);
    return blameHere(() => {
      if (inputs.length > 1)
        throw new SettingError(['input', 'members'], 'must name one member: a distribution is made from one PDF');
      if (given.set === undefined) planFormulas(inputs[0] as Parameterisation);
      return inputs[0];
    });
  };
  const common = await pdfOf(shared, 'pdf');
  const terms: DpdTerm[] = [];
  for (const [k, term] of input.entries()) {
    const pdf = (await pdfOf(term.pdf, 'input', k, 'pdf')) ?? (term.form === 'user' ? undefined : common);
    terms.push({ ...term, ...withoutUndefined({ pdf, pdf2: await pdfOf(term.pdf2, 'input', k, 'pdf2') }) } as DpdTerm);
  }
  // The card's flavours belong to the card's scales.
  const own = { ...theory, input: terms, flavours: options.mu === undefined ? flavours : undefined };
  return blame(() => createDpd({ ...own, ...withoutUndefined(options) } as DpdSettings));
}
