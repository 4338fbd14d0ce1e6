import { addDis, fillDis } from '../dis.js';
import { addEvolve, fillOperators } from '../evolve.js';
import { addSpline, makeSpline } from '../spline.js';
import type { CommandGroup } from './group.js';

export const evolutionGroup: CommandGroup = {
  heading: 'QCD evolution:',
  commands: [addEvolve, addDis, addSpline],
  cards: { evolution: fillOperators, dis: fillDis, spline: makeSpline },
};
