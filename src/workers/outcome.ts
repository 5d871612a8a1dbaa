import { SimulationError } from '../abc/engine/simulation-error';
import { InputError } from '../validation/errors';

/** Anything thrown, as plain data. Cloning an error itself would drop its fields and any name of its own. */
export type Thrown =
  | { value: unknown }
  | { name: string; message: string; stack?: string; fields: Record<string, unknown>; cause?: Thrown };

/** How a task ended. */
export type Outcome = { output: unknown } | { thrown: Thrown };

const DEEPEST_CAUSE = 5;

function isCloneable(value: unknown): boolean {
  try {
    structuredClone(value);
    return true;
  } catch {
    return false;
  }
}

export function packError(error: unknown, depth = 0): Thrown {
  if (!(error instanceof Error)) return { value: isCloneable(error) ? error : String(error) };
  const { name, message, stack, cause } = error;
  const fields = Object.entries(error).filter(([key, value]) => key !== 'cause' && isCloneable(value));
  return {
    name,
    message,
    stack,
    fields: Object.fromEntries(fields),
    cause: cause !== undefined && depth < DEEPEST_CAUSE ? packError(cause, depth + 1) : undefined,
  };
}

export function unpackError(thrown: Thrown): unknown {
  if ('value' in thrown) return thrown.value;
  const { name, message, stack, fields, cause } = thrown;
  const kinds = new Map(Object.entries({ InputError, SimulationError, TypeError, RangeError, SyntaxError }));
  const error = new Error(message, cause && { cause: unpackError(cause) });
  Object.setPrototypeOf(error, (kinds.get(name) ?? Error).prototype);
  if (error.name !== name) error.name = name;
  return Object.assign(error, fields, { stack });
}
