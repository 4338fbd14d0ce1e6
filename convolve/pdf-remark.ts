/** The name of a set or a member for people. The built-in sets come with what they are good for. */
export function pdfRemark(name: string): string {
  if (/^gridfold-hera(\/|$)/.test(name))
    return `${name} (built in: a zero-mass NLO fit to H1 and ZEUS data only, for trying things out)`;
  return /^toy\b/.test(name) ? 'toy (the Les Houches input, not evolved: a toy, not physical)' : name;
}
