import type { EvolutionCard } from '../../schemas/evolution-card.js';
import { InputError, SettingError } from '../../src/errors.js';
import type { Evolution } from '../../src/evolution/dglap/evolution.js';
import type { EvolutionInput } from '../../src/evolution/dglap/input.js';
import { OPERATOR_KIND } from '../../src/evolution/dglap/operator-table.js';
import { type EvolutionMethod, evolve, METHOD_KEYS } from '../../src/evolution/evolve.js';
import type { CandiaSettings } from '../../src/evolution/methods/candia/solve.js';
import { CANDIA_KIND, candiaFromTable, candiaToTable } from '../../src/evolution/methods/candia/table.js';
import { byLaguerre } from '../../src/evolution/methods/laguerre/evolution.js';
import { LAGUERRE_KIND, LaguerreOperator } from '../../src/evolution/methods/laguerre/operator.js';
import type { LaguerreSettings } from '../../src/evolution/methods/laguerre/settings.js';
import { withoutLambda } from '../../src/evolution/methods/limits.js';
import {
  chainSettingsOf,
  MonteCarloEvolution,
  type MonteCarloEvolveSettings,
} from '../../src/evolution/methods/monte-carlo/evolution.js';
import { fillMonteCarloTable, MONTE_CARLO_KIND } from '../../src/evolution/methods/monte-carlo/table.js';
import { recorded } from '../../src/evolution/methods/tables.js';
import { fillOperatorTable, type OperatorSettings, StoredEvolution } from '../../src/evolution/operators.js';
import { announcedTheory } from '../../src/evolution/settings.js';
import { createTable, requireSettings, type Table } from '../../src/grid/table.js';
import { quote, refuseUnknownKeys } from '../../src/wording.js';
import type { MixedSettings } from './compare.js';

interface CardParts {
  readonly settings: EvolutionCard;
  readonly theory: MixedSettings;
  readonly inputs: readonly EvolutionInput[];
}

const METHOD_OF_KIND: Readonly<Record<string, EvolutionMethod>> = {
  [OPERATOR_KIND]: 'chebyshev',
  [CANDIA_KIND]: 'candia',
  [LAGUERRE_KIND]: 'laguerre',
  [MONTE_CARLO_KIND]: 'constrained-mc',
};

/** The settings of a method that a table has fixed. A card that gives one must agree. */
const FIXED = [
  'nonSinglet',
  'kappa',
  'terms',
  'grid',
  'degree',
  'solver',
  'quadrature',
  'transitions',
  'epsilon',
  'seed',
  'events',
];

/** CANDIA's coefficients belong to one input, which the table records as the card gives it. */
function inputOf({ settings, inputs }: CardParts): Table['settings'] {
  if (inputs.length !== 1) throw new SettingError(['input'], "must be one input for a table of CANDIA's series");
  return { input: JSON.parse(JSON.stringify(settings.input)) };
}

/** The table that the method of a card stores. Those of single scales or points take them from `print`. */
export function tableOf(card: CardParts): Table {
  const settings = { ...card.theory, input: card.inputs[0] } as unknown;
  const [x, mu] = [card.settings.print?.x, card.settings.print?.mu].map((values) => [values ?? []].flat());
  switch (card.settings.method) {
    case 'candia': {
      const input = inputOf(card);
      const table = candiaToTable(evolve(settings as CandiaSettings));
      return createTable({ ...table, settings: { ...table.settings, ...input } });
    }
    case 'laguerre':
      return new LaguerreOperator(settings as LaguerreSettings).toTable(mu);
    case 'constrained-mc': {
      refuseUnknownKeys(card.theory, METHOD_KEYS['constrained-mc'], 'The method constrained-mc');
      if (mu.length !== 1 || x.length === 0)
        throw new SettingError(['print'], 'must give one mu and the x, for a table of the method constrained-mc');
      const chains = chainSettingsOf(settings as MonteCarloEvolveSettings);
      return fillMonteCarloTable({ ...chains, mu: mu[0], x, events: card.settings.events });
    }
    default:
      return fillOperatorTable(settings as OperatorSettings);
  }
}

/** The inputs of a card through a stored table, which must have the card's settings. */
export function throughTable(table: Table, source: string, card: CardParts): Evolution[] {
  const { theory, inputs } = card;
  const method = METHOD_OF_KIND[table.kind];
  if (method === undefined)
    throw new InputError(
      'SETTINGS_MISMATCH',
      `${source} is of the kind ${quote(table.kind)}, and no table of an evolution.`,
    );
  const asked = theory.method ?? 'chebyshev';
  if (asked !== method)
    throw new InputError('SETTINGS_MISMATCH', `${source} was made with method = ${method}, but ${asked} is asked for.`);
  refuseUnknownKeys(theory, METHOD_KEYS[method], `The method ${method}`);
  if (method === 'chebyshev') {
    const stored = new StoredEvolution(table);
    for (const input of inputs) stored.require({ ...theory, input }, source);
    return stored.evolveAll(inputs, { onWarning: theory.onWarning });
  }
  const own = Object.fromEntries(FIXED.map((key) => [key, theory[key]]));
  for (const input of inputs) {
    const wanted = recorded(announcedTheory({ ...(withoutLambda(theory) as OperatorSettings), input }), own);
    // The two forms of a coupling from Λ agree at mu0, and nowhere else.
    const lambda = method === 'laguerre' && { lambda: theory.lambda };
    requireSettings(
      table,
      table.kind,
      { ...wanted, ...lambda, ...(method === 'candia' && inputOf(card)) } as Table['settings'],
      source,
    );
  }
  if (method === 'candia') return [candiaFromTable(table)];
  if (method === 'constrained-mc')
    return inputs.map((input) => new MonteCarloEvolution({ ...theory, input } as MonteCarloEvolveSettings, table));
  const operator = LaguerreOperator.fromTable(table);
  return inputs.map((input) => byLaguerre({ ...theory, input } as LaguerreSettings, operator));
}
