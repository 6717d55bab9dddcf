import fc from 'fast-check';
import { run } from '../../support.js';

/** `1 s[3 ~2] 2`: computes 1, holds s while it computes 3 and suspends 2, computes 2. */
export function body(text, modifiers = {}) {
  const open = [];
  return text.match(/[A-Za-z]\w*\[|\]|~?[\d.]+/g).map((token) => {
    if (token === ']') return { unlock: open.pop() };
    if (token[0] === '~') return { suspend: Number(token.slice(1)) };
    if (!token.endsWith('[')) return { compute: Number(token) };
    open.push(token.slice(0, -1));
    return { lock: open.at(-1), ...modifiers };
  });
}

/** One job of each `name@release: body`, the most urgent first. */
export function jobs(...lines) {
  return lines.map((line, rank) => {
    const [, name, release, text] = /^(\w+)@([\d.]+): (.*)$/.exec(line);
    return { name, arrivals: [Number(release)], priority: lines.length - rank, body: body(text) };
  });
}

/** Periodic tasks from `[period, body, more keys]`, the most urgent first, named from 1. */
export function periodic(...rows) {
  return rows.map(([period, text, keys], rank) => ({
    name: `${rank + 1}`,
    period,
    priority: rows.length - rank,
    body: body(text),
    ...keys,
  }));
}

/** Runs tasks under a protocol, or under these `locking` settings. */
export function under(locking, tasks, rest = {}) {
  const settings = typeof locking === 'string' ? { protocol: locking } : locking;
  return described(run({ horizon: 200, locking: settings, tasks, ...rest }));
}

export function described(result) {
  const { events, summary, finish } = result;
  return {
    ...result,
    timeline: timelineOf(events, summary.horizon),
    finishes: Object.values(finish).map(([first]) => first),
    /** As the papers count them: without the first dispatch. */
    switches: summary.totals.contextSwitches - 1,
    all: (name) => events.filter(({ event }) => event === name),
    row: (table, task, resource) =>
      summary[table].find((row) => row.task === task && (!resource || row.resource === resource)),
  };
}

/** The last character of the running task's name for each tick, and `.` for idling. */
function timelineOf(events, horizon) {
  let [line, running] = ['', undefined];
  for (const { time, event, task } of events) {
    line = line.padEnd(Math.min(time, horizon, 1000), running?.at(-1) ?? '.');
    if (event === 'dispatch' || event === 'resume') running = task;
    else if (task === running && /^(complete|abort|block|suspend|preempt)$/.test(event))
      running = undefined;
  }
  return line.replace(/\.+$/, '');
}

/** Bodies in the notation. With `ordered`, nested locks are taken in alphabetical order. */
export function bodies({
  nested = false,
  ordered = false,
  suspends = false,
  locking = false,
} = {}) {
  const time = fc.integer({ min: 1, max: 4 });
  const resource = fc.constantFrom('a', 'b', 'c');
  const flat = fc.tuple(resource, time).map(([name, length]) => `${name}[${length}]`);
  const around = fc.constantFrom('', '1', '2');
  const deep = fc
    .tuple(fc.shuffledSubarray(['a', 'b', 'c'], { minLength: 2 }), time, around, around)
    .map(([names, length, before, after]) =>
      (ordered ? names.sort() : names).reduceRight(
        (inner, name, depth) =>
          depth === names.length - 1 ? `${name}[${inner}]` : `${name}[${before} ${inner} ${after}]`,
        `${length}`,
      ),
    );
  const pieces = [time.map(String), flat, flat, ...(nested ? [deep] : [])];
  if (suspends) pieces.push(time.map((length) => `1 ~${length} 1`));
  return fc
    .array(fc.oneof(...pieces), { minLength: 1, maxLength: 3 })
    .map((parts) => parts.join(' '))
    .filter((text) => !locking || text.includes('['));
}

/** Single jobs whose releases crowd together. */
export function jobSets(options = {}) {
  return fc
    .array(fc.tuple(fc.nat(10), bodies(options)), { minLength: 2, maxLength: options.most ?? 5 })
    .map((rows) =>
      jobs(...rows.map(([release, text], rank) => `J${rank + 1}@${release}: ${text}`)),
    );
}

export function check(arbitrary, predicate, numRuns = 35) {
  const scale = Number(process.env.PROPERTY_SCALE ?? 1);
  const seed = Number(process.env.PROPERTY_SEED ?? 7);
  fc.assert(fc.property(arbitrary, predicate), { numRuns: numRuns * scale, seed });
}
