import { MEBIBYTE, withLineFeeds } from "@deplark/bazel";
import type { Problem } from "@deplark/engine";
import type { Node } from "web-tree-sitter";
import { namesHiddenBy } from "./bindings.ts";
import { purityOf } from "./effects.ts";
import type { OcamlFacts } from "./facts.ts";
import { isInterface, withTree } from "./grammar.ts";
import { isBuiltInExtension, positionOf } from "./nodes.ts";
import { MAX_NESTING, OutlineReader } from "./read-outline.ts";
import { importsOf, type Surroundings } from "./scopes.ts";
import { opaque } from "./shape.ts";

const ALONE: Surroundings = {
  lookUp: (name) => ({ ...opaque(name), origin: { specifier: name } }),
  opened: [],
  hasWeakAliases: false,
};

/** The parser needs about 200 bytes of memory for each character, and WebAssembly gives it 2 GiB. */
const MAX_PARSED = 5 * MEBIBYTE;

/** A line of cppo or the C preprocessor. */
const DIRECTIVE =
  /^#[ \t]*(if|ifdef|ifndef|elif|else|endif|define|undef|include|error|warning)\b.*/gm;

/** Reads the module language of a file, and the modules that it names without defining them. */
export function readOcaml(path: string, source: string): OcamlFacts {
  if (source.length > MAX_PARSED) {
    const message = `the file is longer than ${MAX_PARSED / MEBIBYTE} MiB, which is all that deplark can parse`;
    return unread({ severity: "error", line: 1, column: 1, message });
  }
  const text = withLineFeeds(source);
  const facts = parse(path, text);
  if (facts.outline || text.search(DIRECTIVE) < 0) return facts;
  // With the directives blanked, every branch is read.
  const blanked = text.replace(DIRECTIVE, (line) => " ".repeat(line.length));
  const branches = parse(path, blanked);
  const line = text.slice(0, text.search(DIRECTIVE)).split("\n").length;
  const message = "a preprocessor decides what the file holds";
  return { ...branches, problems: [{ severity: "note", message, line, column: 1 }] };
}

/** The grammar lets the end of the file close a comment. Such a one takes in an added line end. */
function parse(path: string, text: string): OcamlFacts {
  return withTree(path, `${text}\n`, (root) => {
    const last = root.descendantForIndex(text.length, text.length + 1);
    return factsOf(path, root, last?.type === "comment" ? last : undefined);
  });
}

function unread(problem: Problem): OcamlFacts {
  return { imports: [], problems: [problem], isAmbient: true, hasExtensions: false };
}

function factsOf(path: string, root: Node, unclosed: Node | undefined): OcamlFacts {
  if (unclosed) {
    const message = "syntax error: this comment, or a string in it, is not closed";
    return unread({ severity: "error", message, ...positionOf(unclosed) });
  }
  if (root.hasError) return unread(syntaxError(root));
  const reader = new OutlineReader(root);
  const outline = reader.itemsOf(root);
  if (reader.tooDeep) {
    const message = `modules nest deeper than the limit of ${MAX_NESTING}`;
    return unread({ severity: "error", message, ...reader.tooDeep });
  }
  const purity = isInterface(path) ? undefined : purityOf(root);
  return {
    imports: importsOf(outline, ALONE),
    outline,
    isAmbient: !isInterface(path) && !purity,
    purity,
    hides: namesHiddenBy(root),
    hasExtensions: root.descendantsOfType("attribute_id").some(isExtensionName),
  };
}

function isExtensionName(name: Node): boolean {
  return !!name.previousSibling?.type.endsWith("%") && !isBuiltInExtension(name);
}

function syntaxError(root: Node): Problem {
  let node = root;
  while (!node.isError && !node.isMissing) {
    const faulty = node.children.find((child) => child.hasError || child.isMissing);
    if (!faulty) break;
    node = faulty;
  }
  const message = node.isMissing ? `syntax error: expected ${node.type}` : "syntax error";
  return { severity: "error", message, ...positionOf(node) };
}
