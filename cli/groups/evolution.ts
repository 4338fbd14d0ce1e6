import type { CommandGroup } from './group.js';

export const evolutionGroup: CommandGroup = { heading: 'Evolution:', commands: [] };
