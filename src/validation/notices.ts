/** A doubt about a result. Programs should test its `code`: a later release may reword the `message`. */
export interface Notice {
  /** The kind of doubt, such as `'short-record'`. */
  code: string;
  /** The same sentence as in `warnings`. */
  message: string;
  /** The id of the model that it concerns, if it concerns one. */
  model?: string;
  /** The id of the station that it concerns, if it concerns one. */
  station?: string;
}

/** The doubts about a result, in two forms of equal length and order. */
export interface Doubts {
  /** As sentences. */
  warnings: string[];
  /** With codes, for programs. */
  notices: Notice[];
}

/** The two fields of a result, each message once. */
export function doubts(notices: readonly Notice[]): Doubts {
  const distinct = new Map<string, Notice>();
  for (const notice of notices) if (!distinct.has(notice.message)) distinct.set(notice.message, notice);
  return { warnings: [...distinct.keys()], notices: [...distinct.values()] };
}

/**
 * The notices of a value that may have only `warnings`: one stored by release 0.1.0, or made by a user's learner or
 * sampler. A warning without a notice gets the code `'uncoded'`.
 */
export function noticesOf(value: { warnings?: readonly string[]; notices?: readonly Notice[] }): Notice[] {
  const { notices = [], warnings } = value;
  if (!warnings) return [...notices];
  const byMessage = new Map(notices.map((notice) => [notice.message, notice]));
  return warnings.map((message) => byMessage.get(message) ?? { code: 'uncoded', message });
}

/** Names an option in a message. The command shows its flag in place of this markup. */
export function option(name: string, value?: string | number | readonly (string | number)[]): string {
  if (value === undefined) return `the option \`${name}\``;
  return `\`${name}: ${typeof value === 'string' ? `'${value}'` : JSON.stringify(value)}\``;
}

/** The first few of a list, for messages. */
export function listSome(items: readonly string[], most = 8): string {
  const shown = items.slice(0, most).join(', ');
  return items.length > most ? `${shown} and ${items.length - most} more` : shown;
}
