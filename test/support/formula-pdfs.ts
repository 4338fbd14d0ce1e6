import type { ConvolutionType, Grid, Pdf } from '../../index.js';
import { compileExpression } from '../../src/numerics/expression/compile.js';
import { reference } from './reference.js';

/** The test functions of a file in reference/grids, by the type of a convolution. */
export function analyticPdfs(spec = reference('grids/fill').pdf): Record<ConvolutionType, Pdf> {
  const [xfText, tText = spec.t] = spec.xf.split(/,\s*t =/);
  const t = compileExpression(tText, ['Q2']);
  const xf = compileExpression(xfText, ['x', 't', 'N', 'a', 'b']);
  const alphasQ2 = compileExpression(spec.alpha_s, ['Q2']);
  const plain = (pid: number, x: number, q2: number) => {
    const parameters = spec.parameters_N_a_b_by_pdg_id[pid];
    return parameters === undefined || x >= 1 ? 0 : xf(x, t(q2), ...parameters);
  };
  const derived = (formula: string): Pdf => {
    const change = compileExpression(formula, ['xf', 'x']);
    return { alphasQ2, xfxQ2: (pid, x, q2) => change(plain(pid, x, q2), x) };
  };
  return {
    pdf: { alphasQ2, xfxQ2: plain },
    'polarised-pdf': derived(spec.polarised_pdf),
    fragmentation: derived(spec.fragmentation_function),
    'polarised-fragmentation': derived(spec.fragmentation_function),
  };
}

export const pdfsFor = (grid: Pick<Grid, 'convolutions'>, pdfs = analyticPdfs()) =>
  grid.convolutions.map(({ type }) => pdfs[type]);

/** The unevolved input and the coupling that a file in reference/processes spells out. */
export function processPdf(file: { pdf: Record<string, string>; alphas: string }): Pdf {
  const formula = (name: string, ...others: string[]) =>
    compileExpression(file.pdf[name].replace(/^.*=/, ''), ['x', ...others]);
  const [uv, dv, gluon, dbar] = ['xuv', 'xdv', 'xg', 'xdbar'].map((name) => formula(name));
  const [ubar, strange] = [formula('xubar', 'xdbar'), formula('xs', 'xubar', 'xdbar')];
  const alphas = compileExpression(file.alphas.replace(/ at every.*/, ''), ['mu']);
  const xfxQ2 = (pid: number, x: number) => {
    const d = dbar(x);
    const u = ubar(x, d);
    return (
      { 21: gluon(x), 1: dv(x) + d, 2: uv(x) + u, 3: strange(x, u, d), '-1': d, '-2': u, '-3': strange(x, u, d) }[
        pid
      ] ?? 0
    );
  };
  return { xfxQ2, alphasQ2: (q2) => alphas(Math.sqrt(q2)) };
}
