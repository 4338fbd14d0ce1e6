import { Op, type Real, type Tape } from './tape.js';

/** The points of one pass. All registers of a typical amplitude then stay in the first cache. */
export const LANES = 64;
/** a + r b c */
const FUSED = 7;
const WORDS = 5;

let registers = new Float64Array(64 * LANES);

function operandsOf({ ops, left, right }: Tape, node: number): number[] {
  const op = ops[node];
  return op === Op.Product || op === Op.Sum ? [left[node], right[node]] : op >= Op.Root ? [left[node]] : [];
}

/** The live part of a tape, as instructions that each run over many points. */
export class Program {
  /** For each instruction: the operation, and the offsets of the result and of three operands. */
  private readonly code: Int32Array;
  private readonly numbers: Float64Array;
  private readonly results: readonly { readonly offset: number; readonly factor: number }[];
  private readonly size: number;

  constructor(tape: Tape, outputs: readonly Real[]) {
    const uses = new Int32Array(tape.ops.length);
    for (const { node } of outputs) uses[node] += 2;
    for (let node = uses.length - 1; node > 0; node--) {
      if (uses[node] > 0) for (const operand of operandsOf(tape, node)) uses[operand]++;
    }
    const code: number[] = [];
    const numbers: number[] = [];
    const offsets = new Int32Array(uses.length).fill(-1);
    const free: number[] = [];
    let size = 0;
    const emit = (node: number): void => {
      let operands = operandsOf(tape, node);
      let op = tape.ops[node];
      if (
        op === Op.Sum &&
        tape.ops[operands[1]] === Op.Product &&
        uses[operands[1]] === 1 &&
        offsets[operands[1]] < 0
      ) {
        [op, operands] = [FUSED, [operands[0], ...operandsOf(tape, operands[1])]];
      }
      for (const operand of operands) if (offsets[operand] < 0) emit(operand);
      for (const operand of operands) if (--uses[operand] === 0) free.push(offsets[operand]);
      offsets[node] = free.pop() ?? LANES * size++;
      const [a = tape.left[node], b = 0, c = 0] = operands.map((operand) => offsets[operand]);
      code.push(op, offsets[node], a, b, c);
      numbers.push(tape.numbers[node]);
    };
    for (const { node } of outputs) if (offsets[node] < 0) emit(node);
    this.code = Int32Array.from(code);
    this.numbers = Float64Array.from(numbers);
    this.results = outputs.map(({ node, factor }) => ({ offset: offsets[node], factor }));
    this.size = size * LANES;
  }

  /** Input k of point j is `varying[k * LANES + j]`. Output k of point j goes to `out[k * LANES + j]`. */
  run(uniform: Float64Array, varying: Float64Array, count: number, out: Float64Array): void {
    if (registers.length < this.size) registers = new Float64Array(this.size);
    const { code, numbers, results } = this;
    const x = registers;
    for (let k = 0; k < numbers.length; k++) {
      const to = code[WORDS * k + 1];
      const end = to + count;
      let a = code[WORDS * k + 2];
      let b = code[WORDS * k + 3];
      const r = numbers[k];
      switch (code[WORDS * k]) {
        case Op.Product:
          for (let j = to; j < end; j++) x[j] = x[a++] * x[b++];
          break;
        case FUSED:
          for (let j = to, c = code[WORDS * k + 4]; j < end; j++) x[j] = x[a++] + r * x[b++] * x[c++];
          break;
        case Op.Sum:
          for (let j = to; j < end; j++) x[j] = x[a++] + r * x[b++];
          break;
        case Op.Varying:
          for (let j = to, from = a * LANES; j < end; j++) x[j] = varying[from++];
          break;
        case Op.Root:
          for (let j = to; j < end; j++) x[j] = Math.sqrt(r * x[a++]);
          break;
        case Op.Inverse:
          for (let j = to; j < end; j++) x[j] = 1 / x[a++];
          break;
        default:
          for (let j = to, value = code[WORDS * k] === Op.One ? 1 : uniform[a]; j < end; j++) x[j] = value;
      }
    }
    for (let k = 0; k < results.length; k++) {
      const { offset, factor } = results[k];
      for (let j = 0; j < count; j++) out[k * LANES + j] = factor * x[offset + j];
    }
  }
}
