import { addChiral, addLecs } from '../chiral/commands.js';
import type { CommandGroup } from './group.js';

export const chiralGroup: CommandGroup = {
  heading: 'Chiral perturbation theory:',
  commands: [addChiral, addLecs],
  cards: {
    chiral: async (card, flags, terminal) => (await import('../chiral/fill.js')).fillVolume(card, flags, terminal),
  },
};
