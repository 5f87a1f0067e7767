import { type Import, Lines } from "@deplark/engine";
import jsTokens from "js-tokens";

/** A name or a path has no spaces, and is short. */
const NAME_OR_PATH = /^[\w@#.~/][^\s"'`<>\\]{0,300}$/;

/** A tag with a hyphen is for a tool, as in `@jest-environment jsdom`. JSDoc's tags have none. */
const PRAGMA = /@([a-z]+(?:-[a-z]+)+)[ \t]+([\w@.][^\s*]*)/g;

/** An import in a piece of code that a test compiles or runs. */
const QUOTED_IMPORT = /\b(?:from|import|require)\s*\(?\s*\\?["']([^"'\\\s]+)/g;

const STRINGS = new Set([
  ...["StringLiteral", "JSXString", "NoSubstitutionTemplate"],
  ...["TemplateHead", "TemplateMiddle", "TemplateTail"],
]);
const COMMENTS = new Set(["SingleLineComment", "MultiLineComment", "HashbangComment"]);

const AMD_DEPENDENCY = /^\/\/\/\s*<amd-dependency\s.*\bpath=["']([^"']+)/;

/** The strings and pragmas of a script that may name a package or a file. */
export function mentionsIn(
  path: string,
  text: string,
  isRelevant: (name: string) => boolean,
): Import[] {
  const lines = new Lines(text);
  const mentions: Import[] = [];

  let offset = 0;
  function add(specifier: string, at = offset): void {
    if (!NAME_OR_PATH.test(specifier) || !isRelevant(specifier)) return;
    mentions.push({ specifier, ...lines.position(at) });
  }

  /** The latest strings that have only commas between them, as in `join(__dirname, "..", "samples")`. */
  let run: string[] = [];
  const tokens = /\.[cm]?ts$/.test(path) ? jsTokens(text) : jsTokens(text, { jsx: true });
  for (const { type, value } of tokens) {
    if (STRINGS.has(type)) {
      const content = value.slice(1, value.endsWith("${") ? -2 : -1);
      add(content);
      for (const { 1: name = "", index } of matchesOf(QUOTED_IMPORT, content)) {
        // A relative path in such code is relative to wherever the test puts it.
        if (!name.startsWith(".")) add(name, offset + 1 + index);
      }
      run.push(content);
      if (run.length > 1 && run.length < 10) add(run.join("/"));
    } else if (COMMENTS.has(type)) {
      add(AMD_DEPENDENCY.exec(value)?.[1] ?? "");
      for (const { 1: tag, 2: word = "", index } of matchesOf(PRAGMA, value)) {
        // Tools let users leave out the prefix of a plugin's package.
        for (const name of [word, `${tag}-${word}`]) add(name, offset + index);
      }
    } else if (run.length > 0 && value !== "," && value.trim() !== "") {
      run = [];
    }
    offset += value.length;
  }
  return mentions;
}

/** Most texts have no match, and `search` finds that out faster than `matchAll`, which copies its pattern. */
function matchesOf(pattern: RegExp, text: string): Iterable<RegExpExecArray> {
  return text.search(pattern) < 0 ? [] : text.matchAll(pattern);
}
