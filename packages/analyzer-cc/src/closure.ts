/** The given items and all that `next` leads to from them, nearest first. */
export function closure<Item>(
  start: Iterable<Item>,
  next: (item: Item) => Iterable<Item>,
): Set<Item> {
  const reached = new Set(start);
  for (const item of reached) for (const each of next(item)) reached.add(each);
  return reached;
}
