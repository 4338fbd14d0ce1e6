import type { Command } from 'commander';
import type { Formats } from '../output/table.js';
import type { Terminal } from '../output/terminal.js';

/** The flags of `gridfold fill` that serve every kind of card. */
export interface FillFlags extends Formats {
  readonly output: string;
  readonly force?: boolean;
}

export type CardFiller = (card: string, flags: FillFlags, terminal: Terminal) => Promise<void>;

/** The commands of one field, under one heading of `--help`. */
export interface CommandGroup {
  readonly heading: string;
  readonly commands: readonly ((program: Command, terminal: Terminal) => void)[];
  /** What `gridfold fill` does with a card, by the card's `kind`. */
  readonly cards?: Readonly<Record<string, CardFiller>>;
}
