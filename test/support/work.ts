// Counts work instead of timing it, so that a test of linear time needs neither a huge input nor an idle machine.

const WITH_CALLBACK = [
  'every',
  'filter',
  'find',
  'findIndex',
  'findLast',
  'flatMap',
  'forEach',
  'map',
  'reduce',
  'some',
];

let steps = 0;

/** The steps that `run` takes: array items visited, calls on maps and sets, and reads of a tree from `watched`. */
export function countSteps(run) {
  // Vitest's spies use these methods themselves, so they are replaced by hand.
  const originals = [];
  function replace(owner, name, wrap) {
    const original = owner[name];
    originals.push([owner, name, original]);
    owner[name] = function (...args) {
      return wrap(this, args, (given) => Reflect.apply(original, this, given));
    };
  }
  const counted =
    (callback) =>
    (...args) => (steps++, callback(...args));

  for (const name of WITH_CALLBACK) {
    replace(Array.prototype, name, (_, [callback, ...rest], call) => call([counted(callback), ...rest]));
  }
  for (const name of ['includes', 'indexOf', 'lastIndexOf']) {
    replace(Array.prototype, name, (array, args, call) => ((steps += array.length), call(args)));
  }
  // The constructors call `set` and `add`, so a copy counts once for each entry.
  for (const name of ['get', 'has', 'set']) replace(Map.prototype, name, (_, args, call) => (steps++, call(args)));
  for (const name of ['add', 'has']) replace(Set.prototype, name, (_, args, call) => (steps++, call(args)));

  steps = 0;
  try {
    run();
    return steps;
  } finally {
    for (const [owner, name, original] of originals) owner[name] = original;
  }
}

/** Makes each read of the tree's columns count as a step. */
export function watched(tree) {
  const { columns } = tree;
  for (const [name, column] of Object.entries(columns)) {
    if (!ArrayBuffer.isView(column)) continue;
    columns[name] = new Proxy(column, {
      get(_, key) {
        steps++;
        return typeof column[key] === 'function' ? column[key].bind(column) : column[key];
      },
    });
  }
  return tree;
}

/** How the steps grow when the input doubles: by about 2 in linear time, and by about 4 in quadratic time. */
export function growthOf(stepsFor, size = 200) {
  // The first run also pays for what is loaded or built on first use.
  stepsFor(size);
  return stepsFor(2 * size) / stepsFor(size);
}

/** Linear work grows by less than this. */
export const LINEAR = 2.3;
