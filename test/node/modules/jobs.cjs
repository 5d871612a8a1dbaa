// Jobs for tests of executors.
const { appendFileSync, existsSync, writeFileSync } = require('node:fs');
const { threadId } = require('node:worker_threads');

exports.echo = { run: (input) => input };

exports.where = { run: () => `${process.pid}:${threadId}` };

/** Blocks its thread until the file `until` exists, after adding a line to the file `started`. */
exports.block = {
  run({ started, until }) {
    if (started) appendFileSync(started, `${process.pid}\n`);
    while (!until || !existsSync(until)) Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 5);
    return process.pid;
  },
};

/** Kills its thread if `always`, or if the file `once` does not exist yet. */
exports.die = {
  run({ value, once, always, log }) {
    if (log) appendFileSync(log, 'x');
    if (always) process.exit(7);
    if (once && !existsSync(once)) {
      writeFileSync(once, '');
      process.exit(7);
    }
    return value;
  },
};

exports.crashLater = {
  run: () =>
    new Promise(() =>
      setTimeout(() => {
        throw new Error('thrown from a timer');
      }),
    ),
};

exports.fail = {
  async run({ name }) {
    const error = new Error('no good', { cause: new RangeError('too far') });
    throw Object.assign(error, { name, params: { rate: NaN }, callback() {} });
  },
};

exports.returnFunction = { run: () => () => 1 };

/** Every build reads `stamp` once, through the copy that the worker makes of the export. */
let builds = 0;
exports.countBuilds = new Proxy(
  { stamp: 0, run: () => builds },
  {
    getOwnPropertyDescriptor(target, key) {
      if (key === 'stamp') builds++;
      return Reflect.getOwnPropertyDescriptor(target, key);
    },
  },
);
