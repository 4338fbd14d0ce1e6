import { type Command, InvalidArgumentError, Option } from 'commander';
import type { ScaleChoice, ScalePoint } from '../../convolve/scale-points.js';
import type { GridSelection, ScanOptions } from '../../convolve/scan/options.js';
import { numberArgument, numbersArgument, repeated, wholeArgument, xiArgument } from '../arguments.js';
import { pairArgument } from '../edit/values.js';
import { withPdfErrors, withSelection } from '../selection-flags.js';

/** The flags that describe a study, for `scan` and `plot`. */
export interface StudyFlags
  extends GridSelection,
    Pick<ScanOptions, 'title' | 'scaleError' | 'plane' | 'byOrder' | 'byChannel' | 'covariance'> {
  readonly pdf?: readonly string[];
  readonly fixedPdf?: readonly (readonly [number, string])[];
  readonly observable?: Readonly<Record<string, string>>;
  readonly xi?: ScalePoint;
  readonly scales?: ScaleChoice;
  readonly pdfErrors?: boolean;
  readonly cl?: number | 'native';
  readonly percentiles?: boolean;
  readonly alphasSet?: readonly string[];
  readonly alphasDelta?: number;
  readonly beams?: number[];
}

function scalesArgument(text: string): ScaleChoice {
  if (/[,;]/.test(text))
    return text
      .split(/[;:]/)
      .filter((point) => point.trim())
      .map(xiArgument);
  const count = ([1, 3, 7, 9, 17, 27] as const).find((known) => known === Number(text));
  if (count !== undefined) return count;
  throw new InvalidArgumentError('Give 1, 3, 7, 9, 17 or 27, or points as in "2,1;0.5,1".');
}

function planeArgument(text: string): StudyFlags['plane'] {
  const numbers = numbersArgument(text);
  if (numbers.length === 1) return numbers[0];
  if (numbers.length !== 3)
    throw new InvalidArgumentError('Give the points on each axis, or points,min,max as in 41,0.25,4.');
  const [points, min, max] = numbers;
  return { xiR: { points, min, max }, xiF: { points, min, max } };
}

function observableArgument(text: string, earlier: StudyFlags['observable']): StudyFlags['observable'] {
  const [name, formula] = text.includes('=') ? pairArgument(text, 'ratio=wp/wm') : [text.trim(), text];
  if (earlier !== undefined && Object.hasOwn(earlier, name))
    throw new InvalidArgumentError(`The name ${name} is given twice.`);
  return { ...earlier, [name]: formula };
}

function fixedArgument(text: string, earlier: StudyFlags['fixedPdf'] = []): StudyFlags['fixedPdf'] {
  const [convolution, set] = pairArgument(text, '1=EPPS21nlo_CT18Anlo_Pb208');
  return [...earlier, [wholeArgument(convolution), set]];
}

export function withStudy(command: Command): Command {
  command
    .optionsGroup('The study (these stand in for the keys of a card):')
    .option('--pdf <set>', 'a name, name/member, ID, folder or .tar.gz; repeat it to compare sets', repeated)
    .option('--fixed-pdf <k=set>', 'a set that stays in convolution k, such as a nucleus', fixedArgument)
    .option(
      '--observable <name=formula>',
      'a formula over the grids, as in "A=(wp-wm)/(wp+wm)"; may be repeated',
      observableArgument,
    )
    .option('--xi <xiR,xiF[,xiA]>', 'the centre of the scales', xiArgument)
    .option('--scales <points>', '1, 3, 7 (default), 9, 17, 27, or a list as in "2,1;0.5,1"', scalesArgument)
    .addOption(new Option('--scale-error <method>', '(default: envelope)').choices(['envelope', 'covariance']))
    .option('--plane [points[,min,max]]', 'a dense plane of xiR and xiF (default 41,0.25,4)', planeArgument);
  withPdfErrors(command)
    .option('--no-pdf-errors', 'leave it out, also where sets are compared')
    .option(
      '--alphas-set <set>',
      'a fit of a series in alpha_s, or set/all for all its members; may be repeated',
      repeated,
    )
    .option('--alphas-delta <error>', 'the error of alpha_s(MZ) (default 0.001)', numberArgument)
    .option('--by-order', 'each accuracy, with its K factor')
    .option('--by-channel', 'the share of each channel, and its pull')
    .option('--covariance', 'the covariance between all bins')
    .option('--title <text>', 'of the study')
    .optionsGroup('Of each grid:');
  return withSelection(command).optionsGroup('Output:');
}
