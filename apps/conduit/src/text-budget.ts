/** In JSON a character may take twelve bytes of memory, and a list holds many authors' texts. */
const MAX_CHARACTERS = 1_000_000;

/** How many items, from the first, one answer has room for. */
export function roomFor<Item>(items: Item[], lengthOf: (item: Item) => number): number {
  let left = MAX_CHARACTERS;
  const beyond = items.findIndex((item) => (left -= lengthOf(item)) < 0);
  return beyond === -1 ? items.length : beyond;
}
