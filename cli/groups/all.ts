import { bbnGroup } from './bbn.js';
import { chiralGroup } from './chiral.js';
import { evolutionGroup } from './evolution.js';
import { fillingGroup } from './filling.js';
import { fittingGroup } from './fitting.js';
import { gridsGroup } from './grids.js';
import type { CommandGroup } from './group.js';
import { multipartonGroup } from './multiparton.js';
import { relicGroup } from './relic.js';
import { spectralGroup } from './spectral.js';

export const GROUPS: readonly CommandGroup[] = [
  fillingGroup,
  gridsGroup,
  evolutionGroup,
  multipartonGroup,
  fittingGroup,
  relicGroup,
  bbnGroup,
  chiralGroup,
  spectralGroup,
];
