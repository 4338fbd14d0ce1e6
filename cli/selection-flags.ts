import { type Command, Option } from 'commander';
import {
  beamsOption,
  indicesArgument,
  listArgument,
  numberArgument,
  ordersArgument,
  repeated,
  wholeArgument,
} from './arguments.js';

export function withPdfErrors(command: Command): Command {
  return command
    .option('--pdf-errors', 'add the PDF error, from all members')
    .addOption(
      new Option('--cl <percent>', 'its confidence level, or "native" (default 68.27)')
        .argParser((text) => (text === 'native' ? text : numberArgument(text.replace(/%$/, ''))))
        .implies({ pdfErrors: true }),
    )
    .addOption(new Option('--percentiles', 'take it from the percentiles of replicas').implies({ pdfErrors: true }));
}

/** What is taken of a grid, and how. */
export function withSelection(command: Command): Command {
  return command
    .option('--orders <list>', 'indices as in 0,2-3, or an accuracy such as LO or "NLO QCD"', ordersArgument)
    .option('--channels <list>', 'indices or names', listArgument)
    .option('--bins <list>', 'indices', indicesArgument)
    .option('--include <name>', 'take in an optional term of the grid; may be repeated', repeated)
    .option('--mu-r <form>', 'of a flexible-scale table: a form such as quadraticSum, or a formula in mu1 and mu2')
    .option('--mu-f <form>', 'the same for the factorisation scale')
    .option('--flavours <nf>', 'for rebuilt scale logarithms (default: from the header or the channels)', wholeArgument)
    .addOption(new Option('--no-rebuild', 'refuse a variation whose logarithms the grid lacks'))
    .addOption(beamsOption())
    .option('--alphas-from <k>', 'the convolution whose set gives alpha_s (default 0)', wholeArgument)
    .option(
      '--threads <n>',
      'for a large grid; the result does not depend on it (default: all cores, if it is very large)',
      wholeArgument,
    )
    .option('--assume-unfolded', 'allow two different sets on a grid that looks folded')
    .option('--ignore-coupling', 'allow a set whose alpha_s is not that of an FK table');
}
