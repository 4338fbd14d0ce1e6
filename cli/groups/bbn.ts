import { addBbn } from '../bbn.js';
import { addBbnExport } from '../bbn-export.js';
import type { CommandGroup } from './group.js';

export const bbnGroup: CommandGroup = {
  heading: 'Nucleosynthesis:',
  commands: [addBbn, addBbnExport],
  cards: {
    bbn: async (card, flags, terminal) => (await import('../bbn/fill.js')).fillAbundances(card, flags, terminal),
  },
};
