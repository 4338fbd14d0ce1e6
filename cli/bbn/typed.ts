import { OBSERVABLES } from '../../schemas/bbn-names.js';
import type { Observations } from '../../schemas/bbn-settings.js';
import type { ParameterRanges } from '../../src/bbn/parameters.js';
import type { ComponentSettings } from '../../src/bbn/settings.js';
import { invalidArgument } from '../../src/errors.js';
import { compileExpression } from '../../src/numerics/expression/compile.js';
import { quote } from '../../src/wording.js';

// What people type after a flag. The values are checked later, by the same schemas as those of a card.

/** A number or a truth value if the text is one, and else the text. */
export function typedValue(text: string): number | boolean | string {
  const word = text.trim();
  if (/^(true|false)$/i.test(word)) return word.toLowerCase() === 'true';
  try {
    return compileExpression(word)();
  } catch {
    return word;
  }
}

export const listOf = (text: string): string[] => text.split(',').map((item) => item.trim());

/** The two sides of the last `=`. */
export function pairOf(text: string, flag: string, example: string): [string, string] {
  const at = text.lastIndexOf('=');
  if (at <= 0 || at === text.length - 1)
    throw invalidArgument(`${flag} ${quote(text)} needs a name and a value, as in ${example}.`);
  return [text.slice(0, at).trim(), text.slice(at + 1).trim()];
}

/** `wimp particle=dirac mass=8 MeV`; commas or a colon may stand between the parts. */
export function componentOf(text: string): ComponentSettings {
  const [type, ...parts] = text.trim().split(/[\s,:]+(?=[\w.]+\s*=)/);
  const entries = parts
    .map((part) => pairOf(part, '--add', 'kappa=0.1'))
    .map(([key, value]) => [key, key === 'name' ? value : typedValue(value)]);
  if (type !== 'formula')
    return { type: type.replace(/^type\s*=\s*/, ''), ...Object.fromEntries(entries) } as ComponentSettings;
  const { name, density, heating, ...parameters } = Object.fromEntries(entries);
  return { type, name, density, heating, parameters };
}

export function rangesOf(texts: readonly string[]): ParameterRanges {
  const entries = texts.map((text) => {
    const example = 'omegaB=0.01:0.03:21 or wimp.mass=1MeV:30MeV:log';
    const [name, range] = pairOf(text, '--scan', example);
    const parts = range.split(':').map(typedValue);
    const [from, to, points, ...rest] = parts.filter((part) => part !== 'log');
    if (to === undefined || rest.length > 0)
      throw invalidArgument(`--scan ${quote(text)} is no range. Write it as in ${example}.`);
    return [name, { from, to, points, log: parts.includes('log') }];
  });
  if (new Set(entries.map(([name]) => name)).size < entries.length)
    throw invalidArgument('--scan names one parameter twice.');
  return Object.fromEntries(entries);
}

export function observationsOf(texts: readonly string[]): Observations {
  const entries = texts.map((text) => {
    const example = 'D/H=2.53e-5,0.03e-5';
    const [name, measured] = pairOf(text, '--observe', example);
    const numbers = measured.split(/,|\+\/?-|±/).map(typedValue);
    if (numbers.length !== 2)
      throw invalidArgument(`--observe ${quote(text)} needs a value and an error, as in ${example}.`);
    return [
      OBSERVABLES.find((known) => known.toLowerCase() === name.toLowerCase()) ?? name,
      { value: numbers[0], error: numbers[1] },
    ];
  });
  return Object.fromEntries(entries);
}
