import { baseName, type Label, parentPath, splitLabel } from "@deplark/bazel";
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
    if (!label.startsWith("@")) return false;
    const { library, path } = this.partsOf(label);
    // `gtest` has gMock's headers too.
    if (library === "gtest" && /^g(?:test|mock)\/(?!gtest_prod)/.test(header)) return true;
    const { stem, name } = this.headerPartsOf(header);
    return path === undefined ? library === name : path.endsWith(stem);
  }

  resembles(label: Label, header: string): boolean {
    return this.likeness(label, header) > 0;
  }

  /** Those of some labels that look most like the provider of a header. It may be all of them. */
  likeliest(labels: readonly Label[], header: string): Label[] {
    const scores = labels.map((label) => this.likeness(label, header));
    const best = scores.reduce((a, b) => Math.max(a, b), 0);
    return labels.filter((_, index) => scores[index] === best);
  }

  /**
   * How much a label of another repository looks like the provider of a header. It is 0 if the label
   * has none of the words in the header's directory.
   */
  private likeness(label: Label, header: string): number {
    if (!label.startsWith("@")) return 0;
    if (this.spellsOut(label, header)) return Infinity;
    const { repositoryWords, words } = this.partsOf(label);
    const sought = this.headerPartsOf(header).words;
    // `@grpc` has `grpcpp/`, and `@lz4` has `lz4frame.h`.
    const stems = repositoryWords.filter((word) => {
      return sought.some((each) => (word.length > 2 ? each.startsWith(word) : each === word));
    });
    return stems.length + words.filter((word) => sought.includes(word)).length;
  }

  private readonly partsOf = this.view.remember((label: Label) => {
    const { repository, package: pkg, name } = splitLabel(label);
    // A library such as `gtest_main` brings `gtest` along.
    const library = name.replace(/_(?:main|cc_proto|cc_grpc)$/, "");
    const packageWords = wordsOf(pkg);
    return {
      library,
      path: pkg === "" ? undefined : `/${pkg}/${library}`,
      repositoryWords: wordsOf(repository),
      // `@x//absl/time:time` fits `absl/time/` no better than `@x//absl/time:clock` does.
      words: [...packageWords, ...wordsOf(name).filter((word) => !packageWords.includes(word))],
    };
  });

  private readonly headerPartsOf = this.view.remember((header: string) => {
    const stem = header.replace(/\.[^/]*$/, "");
    return { stem: `/${stem}`, name: baseName(stem), words: wordsOf(parentPath(header) || stem) };
  });
}

function wordsOf(text: string): string[] {
  const words =
    text
      .replace(/([a-z])([A-Z])/g, "$1 $2")
      .toLowerCase()
      .match(/[a-z\d]{2,}/g) ?? [];
  return words.filter((word) => !COMMON.has(word));
}
