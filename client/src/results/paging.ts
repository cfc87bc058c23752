// A file's first matches are listed, and the rest lie in nested groups, so any of a million is three clicks away.

export const PAGE_SIZE = 200;
/** Each is a multiple of the one after it. */
const GROUP_SIZES = [1_000_000, 10_000, PAGE_SIZE];

/** Match numbers from 0; `end` is exclusive. */
export interface Group {
  start: number;
  end: number;
}

/** The groups directly under a file with this many matches. */
export function groupsAfterFirstPage(total: number): Group[] {
  return total > PAGE_SIZE ? split({ start: PAGE_SIZE, end: total }) : [];
}

/** Empty for a group that is one page. */
export function subgroups(group: Group): Group[] {
  return group.end - group.start > PAGE_SIZE ? split(group) : [];
}

/** The groups that hold a match, the outermost first. */
export function groupsAround(index: number, total: number): Group[] {
  const around: Group[] = [];
  for (let groups = groupsAfterFirstPage(total); ; groups = subgroups(around.at(-1)!)) {
    const holder = groups.find(({ start, end }) => start <= index && index < end);
    if (!holder) return around;
    around.push(holder);
  }
}

function split({ start, end }: Group): Group[] {
  const size = GROUP_SIZES.find((each) => each < end - start) ?? PAGE_SIZE;
  const groups: Group[] = [];
  for (let from = start; from < end; from = groups.at(-1)!.end) {
    groups.push({ start: from, end: Math.min(from - (from % size) + size, end) });
  }
  return groups;
}
