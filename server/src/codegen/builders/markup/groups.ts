/** Cuts a list into groups of neighbours that have the same key. */
export function groupAdjacent<Item>(items: Item[], key: (item: Item) => unknown): Item[][] {
  const groups: Item[][] = [];
  let lastKey: unknown;
  for (const item of items) {
    const own = key(item);
    if (groups.length > 0 && own === lastKey) groups.at(-1)!.push(item);
    else groups.push([item]);
    lastKey = own;
  }
  return groups;
}

/** Cuts a list into groups, each as full as `room` allows. An item that exceeds it stands alone. */
export function groupBySize<Item>(items: Item[], room: number, sizeOf: (item: Item, at: number) => number): Item[][] {
  const groups: Item[][] = [];
  let size = 0;
  items.forEach((item, at) => {
    const added = sizeOf(item, at);
    size += added;
    if (at === 0 || size > room) {
      groups.push([]);
      size = added;
    }
    groups.at(-1)!.push(item);
  });
  return groups;
}
