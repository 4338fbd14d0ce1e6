import { addEvolve, fillOperators } from '../evolve.js';
import type { CommandGroup } from './group.js';

export const evolutionGroup: CommandGroup = {
  heading: 'QCD evolution:',
  commands: [addEvolve],
  cards: { evolution: fillOperators },
};
