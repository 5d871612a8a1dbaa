import { InputError, systemFault } from '../validation/errors';
import { VERSION } from '../validation/version';
import type { RosterEntry } from './roster';

/** Seconds between a coordinator's looks at the server. */
export const TICK = 0.25;

/** Seconds of silence from the server that are worth a notice. */
const LONG_SILENCE = 2;

/**
 * Follows the health of the server and the workers, and says when to give up. Time is counted in ticks, so that
 * a coordinator that was itself busy or suspended blames nobody else.
 */
export class Watch {
  /** The threads of the usable workers last seen. */
  threads = 0;
  private strangers: RosterEntry[] = [];
  private withoutServer = 0;
  private withoutWorkers = 0;

  constructor(
    private readonly serverName: string,
    private readonly waitSeconds: number,
    private readonly notify: (message: string) => void,
  ) {}

  /** Starts the waits afresh. */
  reset(): void {
    this.withoutServer = this.withoutWorkers = 0;
  }

  /** Records the server's answer. */
  see(workers: RosterEntry[]): void {
    if (this.withoutServer >= LONG_SILENCE) this.notify(`Redis at ${this.serverName} is back.`);
    this.withoutServer = 0;

    const usable = workers.filter(({ version }) => version === VERSION);
    const strangers = workers.filter(({ version }) => version !== VERSION);
    for (const { id, host, version } of strangers) {
      if (this.strangers.some((known) => known.id === id)) continue;
      this.notify(`Refused the worker on ${host}: it runs maxstable ${version}, and this is ${VERSION}.`);
    }
    this.strangers = strangers;
    this.threads = usable.reduce((total, { threads }) => total + threads, 0);

    if (this.threads === 0 && this.withoutWorkers === 0) {
      this.notify(`Waiting for a worker to connect to ${this.serverName}.`);
    }
    this.withoutWorkers = this.threads === 0 ? this.withoutWorkers + TICK : 0;
  }

  /** Counts a tick, and returns the reason to give up if there is one. */
  tick(): InputError | undefined {
    const { serverName, waitSeconds } = this;
    this.withoutServer += TICK;
    if (this.withoutServer === LONG_SILENCE) this.notify(`Redis at ${serverName} does not answer. Waiting.`);
    if (this.withoutServer > waitSeconds) {
      const message = `Redis at ${serverName} has not answered for ${waitSeconds} s. Is it running, and not as a replica?`;
      return systemFault('server', new InputError(message));
    }
    if (this.withoutWorkers <= waitSeconds) return undefined;

    const refused = this.strangers.map(({ host, version }) => `${version} on ${host}`).join(', ');
    const message =
      `No worker of maxstable ${VERSION} has been connected to ${serverName} for ${waitSeconds} s. ` +
      (refused && `Workers of other versions were refused: ${refused}. `) +
      `Start one with: maxstable worker --redis URL`;
    return systemFault('worker', new InputError(message));
  }
}
