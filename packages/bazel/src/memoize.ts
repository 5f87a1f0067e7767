import { dependOn, type Trace, type Traced, traced } from "./trace.ts";

// Whatever keeps an answer about a workspace must keep it here, or the cache misses who read what.

/** Computes the value for each key once. */
export function memoize<Key, Value>(compute: (key: Key) => Value): (key: Key) => Value {
  const known = new Map<Key, Traced<Value>>();
  let latest: Trace | undefined;
  return (key) => {
    let found = known.get(key);
    if (!found) {
      known.set(key, (found = traced(compute, key, latest)));
      latest = found.trace;
    }
    dependOn(found.trace);
    return found.value;
  };
}

/** Computes a value when it is first needed. */
export function lazy<Value>(compute: () => Value): () => Value {
  let known: Traced<Value> | undefined;
  return () => {
    known ??= traced(compute, undefined);
    dependOn(known.trace);
    return known.value;
  };
}
