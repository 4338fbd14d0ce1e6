import { dirname, resolve } from 'node:path';
import type { Pdf } from '../../src/pdf/pdf.js';
import { loadPdfSet, loadPdfSetBeside } from '../../src/sets/pdf-sets.js';
import type { WarningHandler } from '../../src/warnings.js';
import { evolveCard } from './card.js';

/** A member of a set, or the first input of an evolution card, evolved. A path counts from the card `beside`, if there is one. */
export async function openPdf(name: string, onWarning?: WarningHandler, beside?: string): Promise<Pdf> {
  if (/\.(ya?ml|json)$/i.test(name))
    return (await evolveCard(beside ? resolve(dirname(beside), name) : name, { onWarning })).members[0];
  return (await (beside ? loadPdfSetBeside(beside, name, { onWarning }) : loadPdfSet(name, { onWarning }))).member();
}
