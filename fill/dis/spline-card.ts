import { SettingError } from '../../src/errors.js';
import { createSpline, StructureSplines } from '../../src/evolution/spline/create.js';
import type { Spline } from '../../src/evolution/spline/spline.js';
import { PARTON_NAMES, PARTONS } from '../../src/pdf/error-measure.js';
import { finiteCoupling, finiteDensity } from '../../src/pdf/pdf.js';
import { cardPdf, type DisCardOptions, disOptionsOf, formulaAt } from './card.js';

/** What a formula can take from the PDF: αs, and x f as `xg`, `xu`, `xubar` and so on. */
const PDF_NAMES = ['alphas', ...PARTON_NAMES.map((name) => `x${name}`)];

/** The spline that a card describes. */
export async function splineCard(
  file: string,
  { pdf: given, onWarning }: Pick<DisCardOptions, 'pdf' | 'onWarning'> = {},
): Promise<Spline> {
  const [{ readCard }, { splineCardSchema, TEXT_KEYS }] = await Promise.all([
    import('../../src/formats/card.js'),
    import('../../schemas/dis-card.js'),
  ]);
  const card = readCard(file, splineCardSchema, TEXT_KEYS);
  const { kind, description, formula, structure, pdf: _, metadata, $schema, ...axes } = card.settings;
  const used = PDF_NAMES.filter((name) => new RegExp(`(?<![A-Za-z_])${name}(?!\\w)`).test(String(formula)));
  const pdf = structure !== undefined || used.length > 0 ? await cardPdf(file, card, given, onWarning) : undefined;
  const settings = {
    ...axes,
    metadata: { ...(description && { description }), ...(pdf?.name && { pdf: pdf.name }), ...metadata },
  };
  return card.blame(() => {
    if ((formula === undefined) === (structure === undefined))
      throw new SettingError(['formula'], 'or structure must be given, and not both');
    if (structure !== undefined && pdf !== undefined)
      return new StructureSplines({ ...disOptionsOf(structure), onWarning }, settings).fill(pdf);
    const f = formulaAt(['formula'], formula ?? '', ['x', 'q2', 'mu2', 'Q2', ...used]);
    const missing =
      used.length === 0
        ? undefined
        : axes.q2 === undefined
          ? 'q2'
          : axes.x === undefined && used.join() !== 'alphas'
            ? 'x'
            : undefined;
    if (missing !== undefined)
      throw new SettingError([missing], 'is missing: give its nodes, or the number at which it is fixed');
    const value = (first: number, q2: number): number => {
      const x = axes.x === undefined ? Number.NaN : first;
      const taken = used.map(
        (name) =>
          pdf &&
          (name === 'alphas'
            ? finiteCoupling(pdf, q2)
            : finiteDensity(pdf, PARTONS[PDF_NAMES.indexOf(name) - 1], x, q2)),
      );
      return f(x, q2, q2, q2, ...(taken as number[]));
    };
    return createSpline(value, { ...settings, thresholds: axes.thresholds ?? pdf?.theory?.flavours.thresholds });
  });
}
