import type { Pdf } from '../src/pdf/pdf.js';
import { loadPdfSetBeside } from '../src/sets/pdf-sets.js';
import type { WarningHandler } from '../src/warnings.js';

/** A member for each of `count` beams, from one name for all or one for each. A path counts from the card. */
export async function loadBeamPdfs(
  card: string,
  given: string | number | readonly (string | number)[],
  count: number,
  onWarning?: WarningHandler,
): Promise<Pdf[]> {
  const names = (Array.isArray(given) ? given : Array.from({ length: count }, () => given)).map(String);
  const members = new Map<string, Pdf>();
  for (const name of new Set(names)) members.set(name, (await loadPdfSetBeside(card, name, { onWarning })).member());
  return names.map((name) => members.get(name) as Pdf);
}
