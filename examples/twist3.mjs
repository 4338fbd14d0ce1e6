// Evolves a Qiu-Sterman function, and follows its moment d2. The kernels are made once, and serve every scale and input.
import { evolveTwist3, twist3Kernels } from 'gridfold/multiparton';

const kernels = twist3Kernels({ angles: 36, rings: 12 });
const input = { definitions: { h: '(1-x1^2) (1-x2^2) (1-x3^2)' }, T_u: 'cos(4 x2) h', T_d: '-0.5 h' };

for (const mu of [1, 3, 10, 100]) {
  const evolved = evolveTwist3({ input, mu0: 1, mu, alphas: { value: 0.118, mu: 91.1876 }, kernels });
  const d2 = evolved.moment('T_u').value - evolved.moment('T_d').value;
  console.log(
    `mu = ${mu} GeV: T_u(-0.1, 0, 0.1) = ${evolved.qiuSterman('u', 0.1).toFixed(3)}, moment of T_u - T_d = ${d2.toFixed(3)}`,
  );
}
