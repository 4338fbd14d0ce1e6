import fc from 'fast-check';
import { PDFS } from './data.js';

fc.configureGlobal({ seed: 2005, numRuns: 60 });
// The closing "::" keeps the sets of an installed LHAPDF out of the tests.
process.env.LHAPDF_DATA_PATH = `${PDFS}::`;
