import { parentPath } from "@deplark/bazel";
import { type Conventions, type LanguageView, TEST_PATTERN, testMatcher } from "@deplark/engine";
import type { PythonFacts } from "../imports.ts";
import { LANGUAGE } from "../kinds.ts";
import { TEST_FILES } from "../settings.ts";
import { Drafter } from "./drafter.ts";
import { newFilesOf } from "./new-files.ts";
import { draftProtoRules } from "./proto-rules.ts";

const TEST_PATTERNS = ["*_test.py", "test_*.py"];

/** Rules are divided and named as the Gazelle plugin does it, so that the two tools agree. */
export function conventions(view: LanguageView<PythonFacts>): Conventions {
  const usual = TEST_PATTERNS.map(testMatcher);

  function isTestFile(path: string): boolean {
    const settings = view.settings(parentPath(path));
    const configured = TEST_PATTERN.of(LANGUAGE, settings);
    const matchers = configured.length > 0 ? configured : (TEST_FILES.get(settings) ?? usual);
    return matchers.some((matches) => matches(path));
  }

  return {
    testPatterns: TEST_PATTERNS,
    draftsFor(site) {
      const { directory } = site;
      const drafts = new Drafter(view, directory, newFilesOf(view, site)).draft(isTestFile);
      return { ...drafts, created: [...draftProtoRules(view, directory), ...drafts.created] };
    },
  };
}
