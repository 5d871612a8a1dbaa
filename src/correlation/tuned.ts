// The library's correlation functions that the simulation kernels know. Each enters itself, so that a bundle without
// it does not hold its set-up.
import type { Kernels } from '../kernels/simulate.generated';
import type { Correlation } from './correlation';

/** A list in the kernels' memory, with room beside it for constants. */
export interface KernelList {
  kernels: Kernels;
  list: Float64Array;
  constants: Float64Array;
}

/** Turns a list of squared scaled distances into 1 - correlation, in place. */
type TunedCorrelation = (squares: KernelList, smooth: number) => void;

/** By identity, so that a copy with another `value` is not mistaken for the original. */
const tuned = new WeakMap<Correlation, TunedCorrelation>();

export function withKernel<Value extends Correlation>(kernel: TunedCorrelation, correlation: Value): Value {
  tuned.set(correlation, kernel);
  return correlation;
}

export function kernelOf(correlation: Correlation): TunedCorrelation | undefined {
  return tuned.get(correlation);
}
