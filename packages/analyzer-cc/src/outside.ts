import { baseName, childPath, isWithin, type Label, parentPath, splitLabel } from "@deplark/bazel";

/** Words that say nothing about which library a name belongs to. */
const COMMON = new Set(["com", "org", "github", "google", "include", "lib", "src", "third", "party"]);

/**
 * Whether a label of another repository spells out a header, as `@x//absl/time:clock` does
 * `absl/time/clock.h`. That is reason to trust a dep that someone listed, though not to add one.
 */
export function spellsOut(label: Label, header: string): boolean {
  const { repository, package: pkg, name } = splitLabel(label);
  if (repository === "") return false;
  // A library such as `gtest_main` brings `gtest` along, and `gtest` has gMock's headers too.
  const library = name.replace(/_(?:main|cc_proto|cc_grpc)$/, "");
  if (library === "gtest" && /^g(?:test|mock)\/(?!gtest_prod)/.test(header)) return true;
  const stem = header.replace(/\.[^/]*$/, "");
  return pkg === "" ? library === baseName(stem) : `/${childPath(pkg, library)}`.endsWith(`/${stem}`);
}

/** How much a label of another repository looks like the provider of a header, from 0 to 3. */
export function likeness(label: Label, header: string): number {
  const { repository, package: pkg, name } = splitLabel(label);
  if (repository === "") return 0;
  if (spellsOut(label, header)) return 3;
  const directory = parentPath(header);
  if (pkg !== "" && directory !== "") {
    if (`/${pkg}`.endsWith(`/${directory}`)) return 2;
    if (isWithin(directory, pkg)) return 1;
  }
  const words = wordsOf(`${repository} ${pkg === "" ? name : ""}`);
  const sought = wordsOf(directory || header.replace(/\.[^/]*$/, ""));
  return sought.some((word) => words.includes(word)) ? 1 : 0;
}

/** Those of some labels that look most like the provider of a header. It may be all of them. */
export function likeliest(labels: readonly Label[], header: string): Label[] {
  const scores = labels.map((label) => likeness(label, header));
  const best = scores.reduce((a, b) => Math.max(a, b), 0);
  return labels.filter((_, index) => scores[index] === best);
}

function wordsOf(text: string): string[] {
  const words = text.toLowerCase().match(/[a-z\d]{2,}/g) ?? [];
  return words.filter((word) => !COMMON.has(word));
}
