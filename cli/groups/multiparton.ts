import { DPD_TABLE, TWIST3_TABLES } from '../../schemas/multiparton-names.js';
import { addDpd, addTwist3 } from '../multiparton/commands.js';
import type { CardFiller, CommandGroup } from './group.js';

const fillerOf =
  (kind: string): CardFiller =>
  async (card, flags, terminal) =>
    (await import('../multiparton/fill.js')).fillMultiparton(kind, card, flags, terminal);

export const multipartonGroup: CommandGroup = {
  heading: 'Correlations of partons:',
  commands: [addDpd, addTwist3],
  cards: Object.fromEntries([DPD_TABLE, ...Object.values(TWIST3_TABLES)].map((kind) => [kind, fillerOf(kind)])),
};
