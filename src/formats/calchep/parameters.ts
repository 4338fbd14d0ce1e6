import { InputError } from '../../errors.js';
import { readBytes } from '../../store/read-file.js';
import { nearestName, quote } from '../../wording.js';
import { decodeText } from '../text/decode.js';
import { typedNumber } from '../text/typed-number.js';

/** Reads rows of `name value # comment`. With `known`, another name is refused with its line. */
export function readParameterFile(path: string, known?: readonly string[]): Record<string, number> {
  const values = new Map<string, number>();
  for (const [index, line] of decodeText(path, readBytes(path)).split('\n').entries()) {
    const content = line.split(/[#%]/)[0].trim();
    if (content === '') continue;
    const fail = (problem: string): never => {
      throw new InputError('INVALID_ARGUMENT', `${path}, line ${index + 1}: ${problem}.`);
    };
    const [, name, text, rest] = /^([^\s=:,;]*)[\s=:,;]*(\S*)\s*(.*)$/.exec(content.replaceAll('"', '')) ?? [];
    const value = typedNumber(text.replace(/[,;]+$/, ''));
    // micrOMEGAs takes words after the value as a comment, but a second number is a mistake.
    if (value === undefined || /^[-+*/^.\d]/.test(rest)) {
      return fail(`a row is a name and one number, with a decimal point, not ${quote(content)}`);
    }
    if (known !== undefined && !known.includes(name)) {
      fail(`the model has no input parameter ${quote(name)}; the nearest is ${quote(nearestName(name, known))}`);
    }
    if ((values.get(name) ?? value) !== value) fail(`${name} has two values, ${values.get(name)} and ${value}`);
    values.set(name, value);
  }
  if (values.size === 0) throw new InputError('INVALID_ARGUMENT', `${path} holds no row of a name and a value.`);
  return Object.fromEntries(values);
}
