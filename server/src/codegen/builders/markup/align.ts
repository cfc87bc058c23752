// Lines several sequences up in columns, as a diff does for two.

/** Gives each key of each sequence a column, so that few columns keep every order. Undefined past `most` columns. */
export function align(sequences: string[][], most: number): number[][] | undefined {
  const distinct = new Map(sequences.map((keys) => [JSON.stringify(keys), keys]));
  const places = new Map<string, Column[]>();
  let columns: Column[] = [];
  // The longest sequences go first, since they say most about the order.
  for (const [signature, keys] of [...distinct].sort(([, a], [, b]) => b.length - a.length)) {
    const { all, own } = merge(columns, keys);
    if (all.length > most) return undefined;
    columns = all;
    places.set(signature, own);
  }
  return sequences.map((keys) => places.get(JSON.stringify(keys))!.map((column) => columns.indexOf(column)));
}

interface Column {
  key: string;
}

function merge(columns: Column[], keys: string[]): { all: Column[]; own: Column[] } {
  const shared = commonLengths(columns, keys);
  const all: Column[] = [];
  const own: Column[] = [];
  for (let next = 0; own.length < keys.length || next < columns.length;) {
    const at = own.length;
    const isSame = next < columns.length && columns[next].key === keys[at];
    const skips = !isSame && next < columns.length && shared[next + 1][at] === shared[next][at];
    const column = isSame || skips ? columns[next++] : { key: keys[at] };
    all.push(column);
    if (!skips) own.push(column);
  }
  return { all, own };
}

/** For each pair of places, the length of the longest common subsequence from there on. */
function commonLengths(columns: Column[], keys: string[]): number[][] {
  const lengths = Array.from({ length: columns.length + 1 }, () => new Array<number>(keys.length + 1).fill(0));
  for (let column = columns.length - 1; column >= 0; column--) {
    for (let at = keys.length - 1; at >= 0; at--) {
      lengths[column][at] =
        columns[column].key === keys[at]
          ? lengths[column + 1][at + 1] + 1
          : Math.max(lengths[column + 1][at], lengths[column][at + 1]);
    }
  }
  return lengths;
}
