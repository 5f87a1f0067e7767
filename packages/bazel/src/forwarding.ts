const FORWARDED_ATTRIBUTES: ReadonlyMap<string, string> = new Map([
  ["filegroup", "srcs"],
  ["alias", "actual"],
  ["copy_to_bin", "srcs"],
]);

/** For a kind of rule that only passes files on, the attribute that holds those files. */
export function forwardedAttribute(kind: string): string | undefined {
  return FORWARDED_ATTRIBUTES.get(kind);
}
