// Compares two surfaces (see surface.mjs), and lists what a program written for the first would lose with the second.

/** Containers that take every value of the ones listed. */
const WIDER = {
  ReadonlyArray: ['Array', 'Tuple'],
  ArrayLike: ['Array', 'ReadonlyArray', 'Tuple'],
  Iterable: ['Array', 'ReadonlyArray', 'Tuple'],
};
const ABSENT = ['null', 'undefined'];

function typeBreaks(released, present) {
  const members = ({ shapes }, index) => shapes[index].union ?? [index];
  const nameOf = (shape) => shape.literal ?? shape.primitive ?? shape.builtIn ?? 'an object';
  const known = new Map();

  /** The library makes these, so a program never has to fill in a field that they gain. */
  const returned = new Set();
  function markReturned(index) {
    if (index === undefined || returned.has(index)) return;
    returned.add(index);
    const { union = [], items = [], fields = {}, entry } = released.shapes[index];
    [...union, ...items, ...Object.values(fields).map(({ type }) => type), entry].forEach(markReturned);
  }
  for (const { isValue, type } of Object.values(released.exports))
    if (isValue) released.shapes[type].calls?.forEach(({ returns }) => markReturned(returns));

  /** `flow` is 'in' for what a program supplies, 'out' for what it receives, and 'either' if that is unknown. */
  function compare(before, after, flow) {
    const key = `${before} ${after} ${flow}`;
    if (known.has(key)) return known.get(key);
    known.set(key, []); // a type may refer to itself
    const [old, now] = [members(released, before), members(present, after)];
    const lost = old.flatMap((member) => {
      const shape = released.shapes[member];
      if (flow === 'out' && ABSENT.includes(shape.primitive)) return [];
      const attempts = now.map((other) => compareOne(member, other, flow)).filter(Boolean);
      if (attempts.length === 0) return [` no longer takes or gives ${nameOf(shape)}`];
      return attempts.reduce((best, attempt) => (attempt.length < best.length ? attempt : best));
    });
    const absences = (surface, list) =>
      list.map((index) => surface.shapes[index].primitive).filter((name) => ABSENT.includes(name));
    const isOpen = old.some((member) => released.shapes[member].any);
    const gained =
      flow === 'out' && !isOpen
        ? absences(present, now).filter((name) => !absences(released, old).includes(name))
        : [];
    known.set(key, [...lost, ...gained.map((name) => ` may now be ${name}`)]);
    return known.get(key);
  }

  const within = (path, breaks) => breaks.map((text) => path + text);
  const reverse = { in: 'out', out: 'in', either: 'either' };

  function compareCall(old, now, flow) {
    const parameters = old.parameters.flatMap(({ name, type, optional }, index) => {
      const other = now.parameters[index];
      if (!other) return [`(${name}) is gone`];
      if (optional && !other.optional && flow !== 'in') return [`(${name}) is now required`];
      return within(`(${name})`, compare(type, other.type, reverse[flow]));
    });
    const added =
      flow === 'out' ? now.parameters.slice(old.parameters.length).filter(({ optional }) => !optional) : [];
    return [
      ...parameters,
      ...added.map(({ name }) => `(${name}) is new and required`),
      ...within('()', compare(old.returns, now.returns, flow)),
    ];
  }

  /** `undefined` if the two are of different kinds. */
  function compareOne(before, after, flow) {
    const [old, now] = [released.shapes[before], present.shapes[after]];
    if (now.any || (old.any && flow !== 'in')) return [];
    if (old.primitive)
      return old.primitive === now.primitive && (!now.literal || old.literal === now.literal)
        ? []
        : undefined;
    if (old.builtIn) {
      if (old.builtIn !== now.builtIn && !(flow !== 'out' && WIDER[now.builtIn]?.includes(old.builtIn)))
        return undefined;
      return old.items.flatMap((item, index) =>
        within('[]', compare(item, now.items[index] ?? now.items[0], flow)),
      );
    }
    if (!old.fields || !now.fields) return undefined;
    const fields = Object.entries(old.fields).flatMap(([name, { type, optional }]) => {
      const other = now.fields[name] ?? (now.entry === undefined ? undefined : { type: now.entry, optional });
      if (!other) return [`.${name} is gone`];
      if (optional && !other.optional && flow === 'in') return [`.${name} is now required`];
      return within(`.${name}`, compare(type, other.type, flow));
    });
    const isSupplied = flow === 'in' && !returned.has(before);
    const added = Object.keys(now.fields).filter(
      (name) => isSupplied && !old.fields[name] && !now.fields[name].optional,
    );
    const calls = old.calls.flatMap(
      (call) =>
        now.calls
          .map((other) => compareCall(call, other, flow))
          .reduce((best, next) => (!best || next.length < best.length ? next : best), undefined) ?? [
          ' can no longer be called',
        ],
    );
    const entries =
      old.entry === undefined
        ? []
        : now.entry === undefined
          ? [' no longer has keys of any name']
          : within('[key]', compare(old.entry, now.entry, flow));
    return [...fields, ...added.map((name) => `.${name} is new and required`), ...calls, ...entries];
  }

  return Object.entries(released.exports).flatMap(([name, { isValue, type }]) => {
    const now = present.exports[name];
    if (!now || (isValue && !now.isValue)) return [`${name} is gone`];
    return within(name, compare(type, now.type, isValue ? 'out' : 'either'));
  });
}

function flagBreaks(released, present) {
  return Object.entries(released.flags).flatMap(([name, { value, choices }]) => {
    const now = present.flags[name];
    if (!now) return [`${name} is gone`];
    if (now.value !== value && now.value !== 'optional') return [`${name} changed whether it takes a value`];
    if (now.choices && !choices) return [`${name} now takes only some values`];
    return (choices ?? [])
      .filter((choice) => now.choices && !now.choices.includes(choice))
      .map((choice) => `${name} no longer takes ${choice}`);
  });
}

export function breaksBetween(released, present) {
  return [...typeBreaks(released, present), ...flagBreaks(released, present)];
}
