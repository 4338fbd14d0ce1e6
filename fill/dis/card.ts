import type { DisCard, DisFields } from '../../schemas/dis-card.js';
import { messageOf, SettingError } from '../../src/errors.js';
import { type DisOptions, structureFunctions } from '../../src/evolution/dis/batch.js';
import type { DisCell } from '../../src/evolution/dis/cells.js';
import type { HeavyFunction } from '../../src/evolution/dis/heavy-kernels.js';
import { disLabel } from '../../src/evolution/dis/label.js';
import type { DisSettings } from '../../src/evolution/dis/settings.js';
import type { Card } from '../../src/formats/card.js';
import type { Grid, Label } from '../../src/grid/grid.js';
import { compileExpression } from '../../src/numerics/expression/compile.js';
import type { Pdf } from '../../src/pdf/pdf.js';
import type { WarningHandler } from '../../src/warnings.js';
import { openPdf } from '../evolution/pdf-source.js';
import { fillDisGrid } from './grid.js';

export interface DisCardOptions extends Pick<DisOptions, 'xiR' | 'xiF' | 'outside' | 'onWarning'> {
  /** In place of the card's: a PDF, the name of a set, or the card of an evolution. */
  readonly pdf?: Pdf | string;
}

export interface DisCardResult {
  readonly pdf: string;
  readonly quantity: Label;
  readonly points: readonly (DisCell & { readonly value: number })[];
}

/** A formula of a card, as a function. */
export function formulaAt(
  path: readonly string[],
  text: string | number,
  variables: readonly string[],
): (...values: number[]) => number {
  try {
    return compileExpression(String(text), variables);
  } catch (error) {
    throw new SettingError(path, `is no formula. ${messageOf(error).replace(/\.$/, '')}`);
  }
}

/** The settings that a card's fields stand for. */
export function disOptionsOf({ heavy, ...fields }: DisFields): DisOptions {
  const byName = Object.entries(heavy?.coefficients ?? {}).map(([name, terms]) => {
    const functions = Object.entries(terms).map(([term, given]) => {
      if (typeof given === 'object') return [term, given];
      const formula = formulaAt(['heavy', 'coefficients', name, term], given, ['z', 'xi', 'eta']);
      return [term, ((z, xi) => formula(z, xi, (xi * (1 - z)) / (4 * z) - 1)) satisfies HeavyFunction];
    });
    return [name, Object.fromEntries(functions)];
  });
  return { ...fields, heavy: heavy && { ...heavy, coefficients: Object.fromEntries(byName) } };
}

/** The PDF that the caller gives, or else the card. */
export async function cardPdf(
  file: string,
  card: Card<{ pdf?: string | number }>,
  given?: Pdf | string,
  onWarning?: WarningHandler,
): Promise<Pdf> {
  if (given !== undefined) return typeof given === 'string' ? openPdf(given, onWarning) : given;
  if (card.settings.pdf !== undefined) return openPdf(String(card.settings.pdf), onWarning, file);
  return card.blame(() => {
    throw new SettingError(['pdf'], 'is missing: name a set or the card of an evolution, here or with --pdf');
  });
}

async function open(file: string): Promise<Card<DisCard> & { fields: DisFields }> {
  const [{ readCard }, { disCardSchema, TEXT_KEYS }] = await Promise.all([
    import('../../src/formats/card.js'),
    import('../../schemas/dis-card.js'),
  ]);
  const card = readCard(file, disCardSchema, TEXT_KEYS);
  const { kind, description, points, pdf, knots, outside, $schema, ...fields } = card.settings;
  return { ...card, fields };
}

/** The direct answer at each point of a card. */
export async function disCard(
  file: string,
  { pdf: given, outside, ...options }: DisCardOptions = {},
): Promise<DisCardResult> {
  const card = await open(file);
  const { settings, fields, blame } = card;
  const pdf = await cardPdf(file, card, given, options.onWarning);
  const values = blame(() =>
    structureFunctions(
      pdf,
      { ...disOptionsOf(fields), ...options, outside: outside ?? settings.outside },
      settings.points,
    ),
  );
  return {
    pdf: pdf.name ?? 'a PDF',
    quantity: disLabel(fields),
    points: settings.points.map((cell, k) => ({ ...cell, value: values[k] })),
  };
}

export async function fillDisCard(file: string, { onWarning }: Pick<DisOptions, 'onWarning'> = {}): Promise<Grid> {
  const { settings, fields, blame } = await open(file);
  const knots = settings.knots === undefined ? undefined : await openPdf(String(settings.knots), onWarning, file);
  return blame(() =>
    fillDisGrid(
      { ...(disOptionsOf(fields) as DisSettings), description: settings.description, knots, onWarning },
      settings.points,
    ),
  );
}
