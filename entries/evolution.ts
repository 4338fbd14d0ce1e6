export { runCoupling } from '../src/qcd/coupling.js';
