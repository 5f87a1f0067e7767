import { childPath, isWithin, type Label, splitLabel } from "@deplark/bazel";
import type { LanguageView, Rule } from "@deplark/engine";

/** A directory in which a framework takes each file for a page, and the application that has it. */
const ROUTES = /^(?:(.*?)\/)??(?:src\/)?(?:pages|app|routes)(?:\/|$)/;

const FRAMEWORK_CONFIG = /^(?:next|nuxt|astro|remix|react-router|svelte|gatsby)[.-]config\.\w+$/;

/**
 * A framework finds its pages by their paths, so no source imports them. The rule that stands for the
 * application, or for a directory of pages, lists the pages below it to get them into the build.
 */
export function asRoute(view: LanguageView, dep: Label, { target }: Rule): string | undefined {
  const pages = splitLabel(dep).package;
  const match = view.rule(dep) && ROUTES.exec(pages);
  if (!match || !isWithin(pages, target.package)) return undefined;
  const [, application = ""] = match;
  const config = [...view.layout.entries(application).keys()].find((name) =>
    FRAMEWORK_CONFIG.test(name),
  );
  return (
    config &&
    `the framework of ${childPath(application, config)} finds the files of ${pages} by their paths`
  );
}
