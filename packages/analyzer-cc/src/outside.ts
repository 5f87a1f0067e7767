import { baseName, childPath, type Label, parentPath, splitLabel } from "@deplark/bazel";
import type { LanguageView } from "@deplark/engine";

/** Words that say nothing about which library a name belongs to. */
const COMMON = new Set([
  "com",
  "org",
  "github",
  "google",
  "include",
  "lib",
  "src",
  "third",
  "party",
]);

/**
 * Matches the labels of other repositories with headers, by their names alone. A match is reason to
 * trust a dep that someone listed, though not to add one.
 */
export class OutsideLabels {
  constructor(private readonly view: LanguageView) {}

  /** Whether a label spells out a header, as `@x//absl/time:clock` does `absl/time/clock.h`. */
  spellsOut(label: Label, header: string): boolean {
    return this.likenessTo(header)(label) === Infinity;
  }

  resembles(label: Label, header: string): boolean {
    return this.likenessTo(header)(label) > 0;
  }

  /** Those of some labels that look most like the provider of a header. It may be all of them. */
  likeliest(labels: readonly Label[], header: string): Label[] {
    const scores = labels.map(this.likenessTo(header));
    const best = scores.reduce((a, b) => Math.max(a, b), 0);
    return labels.filter((_, index) => scores[index] === best);
  }

  private readonly likenessTo = this.view.remember((header: string) =>
    this.view.remember((label: Label) => likeness(label, header)),
  );
}

function spellsOut(label: Label, header: string): boolean {
  const { package: pkg, name } = splitLabel(label);
  // A library such as `gtest_main` brings `gtest` along, and `gtest` has gMock's headers too.
  const library = name.replace(/_(?:main|cc_proto|cc_grpc)$/, "");
  if (library === "gtest" && /^g(?:test|mock)\/(?!gtest_prod)/.test(header)) return true;
  const stem = header.replace(/\.[^/]*$/, "");
  return pkg === ""
    ? library === baseName(stem)
    : `/${childPath(pkg, library)}`.endsWith(`/${stem}`);
}

/**
 * How much a label of another repository looks like the provider of a header. It is 0 if the label
 * has none of the words in the header's directory.
 */
function likeness(label: Label, header: string): number {
  if (!label.startsWith("@")) return 0;
  if (spellsOut(label, header)) return Infinity;
  const { repository, package: pkg, name } = splitLabel(label);
  const sought = wordsOf(parentPath(header) || header.replace(/\.[^/]*$/, ""));
  // `@x//absl/time:time` fits `absl/time/` no better than `@x//absl/time:clock` does.
  const ownName = wordsOf(name).filter((word) => !wordsOf(pkg).includes(word));
  // `@grpc` has `grpcpp/`, and `@lz4` has `lz4frame.h`.
  const stems = wordsOf(repository).filter((word) => {
    return sought.some((each) => (word.length > 2 ? each.startsWith(word) : each === word));
  });
  return (
    stems.length + [...wordsOf(pkg), ...ownName].filter((word) => sought.includes(word)).length
  );
}

function wordsOf(text: string): string[] {
  const words =
    text
      .replace(/([a-z])([A-Z])/g, "$1 $2")
      .toLowerCase()
      .match(/[a-z\d]{2,}/g) ?? [];
  return words.filter((word) => !COMMON.has(word));
}
