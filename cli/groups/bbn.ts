import type { CommandGroup } from './group.js';

export const bbnGroup: CommandGroup = { heading: 'Nucleosynthesis:', commands: [] };
