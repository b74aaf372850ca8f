/** All that can be reached from the roots, each after its inputs. It does not recurse, so no graph is too deep. */
export function inputsFirst<T>(roots: T[], inputsOf: (item: T) => T[]): T[] {
  const ordered = new Set<T>();
  const opened = new Set<T>();
  const pending = roots.toReversed();
  while (pending.length > 0) {
    const item = pending[pending.length - 1];
    if (opened.has(item)) {
      ordered.add(pending.pop() as T);
      continue;
    }
    opened.add(item);
    for (const input of inputsOf(item).toReversed()) if (!opened.has(input)) pending.push(input);
  }
  return [...ordered];
}
