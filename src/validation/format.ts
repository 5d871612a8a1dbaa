import { InputError, show } from './errors';

/** A stored value of any version. */
export type Stored = Record<string, unknown>;

/** A stored format, with the way from each of its versions to the next. */
export interface Format {
  name: string;
  /** What a user calls such a value, as in "a result of selectModel". */
  description: string;
  /** `migrations[0]` takes version 1 to version 2, and so on. They leave their argument as it is. */
  migrations: readonly ((stored: Stored) => Stored)[];
}

/** The `format` field of a value that this release stores. */
export function stampOf({ name, migrations }: Format): { name: string; version: number } {
  return { name, version: migrations.length + 1 };
}

/** Brings a stored value of any released version to the present one. Its fields are still to be checked. */
export function migrate(format: Format, argument: string, value: unknown): Stored {
  const stamp = (value as { format?: { name?: unknown; version?: unknown } } | null | undefined)?.format;
  if (stamp?.name !== format.name) {
    const found = typeof stamp?.name === 'string' ? `a ${stamp.name}` : show(value);
    throw new InputError(`${argument} must be ${format.description}, got ${found}.`, {
      code: 'wrong-format',
      argument,
    });
  }
  const { version } = stamp;
  const latest = stampOf(format);
  if (typeof version !== 'number' || !Number.isInteger(version) || version < 1 || version > latest.version) {
    const readable = latest.version === 1 ? 'version 1' : `versions 1 to ${latest.version}`;
    throw new InputError(
      `${argument} has format version ${show(version)}, but this release reads ${readable}. A later release may open it.`,
      { code: 'unknown-version', argument },
    );
  }
  if (version === latest.version) return value as Stored;
  const migrated = format.migrations
    .slice(version - 1)
    .reduce((stored, step) => step(stored), value as Stored);
  return { ...migrated, format: latest };
}
