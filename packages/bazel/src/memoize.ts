/** Computes the value for each key once. */
export function memoize<Key, Value>(compute: (key: Key) => Value): (key: Key) => Value {
  const known = new Map<Key, Value>();
  return (key) => {
    if (!known.has(key)) known.set(key, compute(key));
    return known.get(key) as Value;
  };
}

/** Computes a value when it is first needed. */
export function lazy<Value>(compute: () => Value): () => Value {
  const get = memoize<undefined, Value>(compute);
  return () => get(undefined);
}
