/** Takes an item out of an array that has it, and keeps the order of the rest. */
export function remove<T>(items: T[], item: T): void {
  const index = items.indexOf(item);
  if (index < 0) throw new Error("the item to remove is not there");
  if (index === items.length - 1) items.pop();
  else if (index === 0) items.shift();
  else items.splice(index, 1);
}
