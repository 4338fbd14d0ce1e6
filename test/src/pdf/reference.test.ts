import { describe, test } from 'vitest';
import { loadPdfSet, type Uncertainty } from '../../../index.js';
import { expectClose } from '../../support/checks.js';
import { hasData } from '../../support/data.js';
import { reference } from '../../support/reference.js';

type Case = { set: string; infoOverrides?: object; infoRemoved?: string[] };

const open = ({ set, infoOverrides, infoRemoved = [] }: Case) =>
  loadPdfSet(set, { overrides: { ...infoOverrides, ...Object.fromEntries(infoRemoved.map((key) => [key, null])) } });
const title = ({ set, infoOverrides }: Case, more = '') => `${set} ${more} ${JSON.stringify(infoOverrides ?? {})}`;

/** These files state their tolerances in a sentence. */
const stated = (sentence: string, pattern: RegExp) => (pattern.exec(sentence) as RegExpExecArray).slice(1).map(Number);

describe.skipIf(!hasData)('x f against LHAPDF', () => {
  const file = reference('pdfs/xfx');
  const [share, floor, inside, outside] = stated(
    file.tolerance,
    /\+ (\S+)\*max\((\S+), .*tol = (\S+) inside the grid, (\S+) for/,
  );
  for (const entry of [...file.sets, ...file.overridden]) {
    test(title(entry, `member ${entry.member}`), async () => {
      const pdf = (await open(entry)).member(entry.member);
      for (const { kind, x, q2, xf } of entry.points) {
        const { xMin, q2Min, q2Max } = pdf.range as NonNullable<typeof pdf.range>;
        const beyond = kind === undefined ? x < xMin || q2 < q2Min || q2 > q2Max : /^(low|high) /.test(kind);
        const largest = Math.max(floor, ...xf.map(Math.abs));
        const got = entry.pids.map((pid: number) => pdf.xfxQ2(pid, x, q2));
        expectClose(
          got,
          xf,
          beyond ? outside : inside,
          xf.map((value: number) => Math.abs(value) + share * largest),
        );
      }
    });
  }
});

describe.skipIf(!hasData)('alpha_s against LHAPDF', () => {
  const file = reference('pdfs/alphas');
  const [exactTolerance] = stated(file.note, /tolerance (\S+) against it/);
  for (const entry of file.cases) {
    test(title(entry, entry.type), async () => {
      const got = entry.q2.map((await open(entry)).member(entry.member).alphasQ2);
      expectClose(got, entry.alphas, entry.relTol);
      if (entry.exactSolution) expectClose(got, entry.exactSolution, exactTolerance);
    });
  }
});

describe.skipIf(!hasData)('uncertainties against LHAPDF', () => {
  const file = reference('pdfs/uncertainty');
  const [relative, absolute] = stated(file.tolerance, /relative (\S+) .*absolute (\S+) /);
  const fields = ({ central, plus, minus, symmetric, scale, pdf, parameters }: Uncertainty) => ({
    central,
    errplus: plus,
    errminus: minus,
    errsymm: symmetric,
    scale,
    errplus_pdf: pdf.plus,
    errminus_pdf: pdf.minus,
    errsymm_pdf: pdf.symmetric,
    errplus_par: parameters.plus,
    errminus_par: parameters.minus,
  });
  for (const entry of file.cases) {
    test(title(entry), async () => {
      const set = await open(entry);
      const observed: number[][] = [];
      for (const { pid, x, q2, values, results } of entry.observables) {
        const own = set.members().map((member) => member.xfxQ2(pid, x, q2));
        expectClose(own, values, relative);
        observed.push(values);
        // The formulas get the file's own values: a tiny difference of two members would magnify our last bit.
        for (const result of results) {
          const got = fields(
            set.uncertainty(values, { confidenceLevel: result.cl === '1sigma' ? undefined : result.cl }),
          );
          const want = Object.keys(got).map((key) => result[key]);
          expectClose(
            Object.values(got),
            want,
            relative,
            want.map((value) => value || absolute / relative),
          );
        }
      }
      for (const { a, b, value } of entry.correlations)
        expectClose([set.correlation(observed[a], observed[b])], [value], relative);
    });
  }
});
