// These functions count the steps of operations whose cost grows with their operands. Callers
// charge before the work where they can. A step is about as long as evaluating one expression.

/** Copying or scanning this many items or characters natively costs as much as one step. */
export const ITEMS_PER_STEP = 16;

const WORD = 1n << 64n;

export interface Payer {
  step(count: number): void;
}

// Evaluation is synchronous, so a global can hold the running thread for values to charge.
let payer: Payer | undefined;

/** Sets the thread that is charged from now on, and gives the previous one. */
export function setPayer(next: Payer | undefined): Payer | undefined {
  const previous = payer;
  payer = next;
  return previous;
}

/** Charges the running thread, if there is one. The count may be a fraction. */
export function spend(steps: number): void {
  payer?.step(steps);
}

/** Charges for copying or scanning so many items or characters natively. */
export function spendOnScan(length: number): void {
  payer?.step(length / ITEMS_PER_STEP);
}

/** Charges for an operation on an int. Dividing and printing take the square of its length. */
export function spendOnInt(value: bigint): void {
  if (value < WORD && value > -WORD) return;
  const words = value.toString(16).length / 16;
  spend(4 * words + (words * words) / ITEMS_PER_STEP);
}
