import type { Limits } from './limits';

export function threadsThatFit(limits: Limits, { asked }: { asked?: number }): number {
  return asked ?? limits.processors;
}
