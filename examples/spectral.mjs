// An equation, a quadrature, a transform and a Laplace inversion.
import { gaussQuadrature, hankelTransform, invertLaplace, solve } from 'gridfold/spectral';

const star = solve({
  equation: "u'' + 2/x*u' + u^3 = 0",
  domain: [0, 'inf'],
  conditions: ['u(0) = 1', "u'(0) = 0"],
  until: 'zero',
});
const radius = star.domain[1];
console.log(
  `polytrope of index 3: radius ${radius.toFixed(10)}, mass ${(-(radius ** 2) * star.at(radius, 1)).toFixed(10)}`,
);

const cooling = solve({
  equation: 'u(x) = 1 - int(t, 0, x, memory(x - t)*u(t))',
  domain: [0, 5],
  functions: { memory: (age) => 1 / (1 + age * age) },
});
console.log(
  `Volterra: u(5) = ${cooling.at(5).toFixed(12)}, error ${cooling.error?.toExponential(0)}, integral ${cooling.integral().toFixed(12)}`,
);

const rule = gaussQuadrature({ basis: 'inverse-gamma', p: 12 }, 4);
console.log(`integral of x^3 x^-12 exp(-1/x): ${rule.integrate((x) => x ** 3).toFixed(8)}, which is 7!`);

const { nodes, re } = hankelTransform((r) => Math.exp(-r * r), 0);
console.log(`Hankel transform of a Gaussian at k = ${nodes[3].toFixed(4)}: ${re[3].toFixed(12)}`);

const s = Array.from({ length: 48 }, (_, k) => 10 ** (k / 8 - 3));
const { f } = invertLaplace({ s, g: s.map((at) => Number((1 / (at + 1) ** 2).toPrecision(4))) });
console.log(`t exp(-t) at t = 1, from four digits of its transform: ${f.at(1).toFixed(4)}`);
