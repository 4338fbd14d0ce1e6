// The double parton luminosity of W+ W+ pairs at the LHC, and how far it is from the product of two single ones.
import { evolve } from 'gridfold/evolution';
import { createDpd, doublePartonLuminosity } from 'gridfold/multiparton';

const theory = /** @type {const} */ ({
  order: 'LO',
  mu0: Math.SQRT2,
  alphas: { value: 0.35, mu: Math.SQRT2 },
  masses: { c: Math.SQRT2, b: 4.5 },
});
const pdf = {
  g: '1.7 x^-0.1 (1-x)^5',
  u_v: '5.1072 x^0.8 (1-x)^3',
  d_v: '3.06432 x^0.8 (1-x)^4',
  dbar: '0.1939875 x^-0.1 (1-x)^6',
  ubar: '(1-x) dbar',
};
const [mass, energy, width] = [80.4, 13_000, 7.06];

const dpd = createDpd({
  ...theory,
  grid: { x: 'coarse', y: 'coarse' },
  input: { form: 'product', pdf, width },
  mu: mass,
});
const single = evolve({ ...theory, input: pdf });
/** @param {number} pid @param {number} x */
const f = (pid, x) => single.xfxQ2(pid, x, mass ** 2) / x;

for (const rapidity of [0, 2, 4]) {
  const [x, xBar] = [rapidity, -rapidity].map((Y) => (mass / energy) * Math.exp(Y));
  const { value } = doublePartonLuminosity(
    { dpd, partons: 'u u', x: [x, x] },
    { dpd, partons: 'dbar dbar', x: [xBar, xBar] },
  );
  // Independent partons would give this, with the effective area 8πh.
  const independent = (f(2, x) * f(-1, xBar)) ** 2 / (8 * Math.PI * width);
  console.log(
    `both at Y = ${rapidity}: ${value.toExponential(3)} GeV², ${(value / independent).toFixed(3)} of independent partons`,
  );
}
