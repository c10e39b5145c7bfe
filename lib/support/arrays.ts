/** Up to so many items, a loop moves them sooner than `splice` starts. */
const FEW = 16;

/** Takes an item out of an array that has it, and keeps the order of the rest. */
export function remove<T>(items: T[], item: T): void {
  let index = 0;
  while (items[index] !== item) if (++index >= items.length) throw new Error("the item to remove is not there");
  if (items.length - index > FEW) return void items.splice(index, 1);
  for (; index + 1 < items.length; index++) items[index] = items[index + 1];
  items.pop();
}
