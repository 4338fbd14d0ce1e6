/** The settings of `evolveTwist3` for a reference file. */
export const twist3Of = ({ definitions, model, a_s, mu0_2, mu_2, thresholds_mu2: [c, b] }) => ({
  input: { definitions, ...model },
  mu0: Math.sqrt(mu0_2),
  mu: Math.sqrt(mu_2),
  alphas: `4 * pi * (${a_s})`,
  masses: { c: Math.sqrt(c), b: Math.sqrt(b) },
});
