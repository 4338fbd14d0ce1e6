import { OPERATIONS, STEP_WORDS } from '../../src/kernels/kernels.js';
import type { Workspace } from '../../src/kernels/workspace.js';

/** Steps that go to the kernels in one call. */
export interface Stretch {
  readonly list: number;
  readonly count: number;
}

/** The fields of a step beyond its list, as src/kernels/kernels.ts names them. */
interface StepFields {
  readonly second?: number;
  readonly third?: number;
  readonly address?: number;
  /** The flags that all sums served by the step share. */
  readonly needs?: number;
}

/** Collects steps, and stores them in stretches. */
export class ProgramWriter {
  private words: number[] = [];
  private stretches: Stretch[] = [];
  private weights = 0;

  /** A stretch ends once it has `mostWeights`. */
  constructor(
    readonly workspace: Workspace,
    private readonly mostWeights = Infinity,
  ) {}

  add(operation: keyof typeof OPERATIONS, list: number, count: number, fields: StepFields = {}): void {
    const { second = 0, third = 0, address = 0, needs = 0 } = fields;
    this.words.push(OPERATIONS[operation], needs, list, count, second, third, address);
  }

  /** After the steps that read so many weights. */
  passed(weights: number): void {
    this.weights += weights;
    if (this.weights >= this.mostWeights) this.endStretch();
  }

  /** The program so far; the writer then starts anew. */
  finish(): Stretch[] {
    this.endStretch();
    const { stretches } = this;
    this.stretches = [];
    return stretches;
  }

  private endStretch(): void {
    const { words } = this;
    if (words.length > 0)
      this.stretches.push({ list: this.workspace.storeIntegers(words), count: words.length / STEP_WORDS });
    this.words = [];
    this.weights = 0;
  }
}
