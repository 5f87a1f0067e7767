import type { Problem } from "@deplark/engine";
import type { Node } from "web-tree-sitter";
import { hasEffects } from "./effects.ts";
import type { OcamlFacts } from "./facts.ts";
import { isInterface, withTree } from "./grammar.ts";
import { positionOf } from "./nodes.ts";
import { MAX_NESTING, OutlineReader } from "./read-outline.ts";
import { importsOf, type Surroundings } from "./scopes.ts";
import { opaque } from "./shape.ts";

const ALONE: Surroundings = {
  lookUp: (name) => ({ ...opaque(name), origin: { specifier: name } }),
  opened: [],
  hasWeakAliases: false,
};

/** A line of cppo or the C preprocessor. */
const DIRECTIVE =
  /^#[ \t]*(if|ifdef|ifndef|elif|else|endif|define|undef|include|error|warning)\b.*/gm;

/** Reads the module language of a file, and the modules that it names without defining them. */
export function readOcaml(path: string, text: string): OcamlFacts {
  const facts = withTree(path, text, (root) => factsOf(path, root));
  if (facts.outline || text.search(DIRECTIVE) < 0) return facts;
  // With the directives blanked, every branch is read.
  const blanked = text.replace(DIRECTIVE, (line) => " ".repeat(line.length));
  const branches = withTree(path, blanked, (root) => factsOf(path, root));
  const line = text.slice(0, text.search(DIRECTIVE)).split("\n").length;
  const message = "a preprocessor decides what the file holds";
  return { ...branches, problems: [{ severity: "note", message, line, column: 1 }] };
}

function factsOf(path: string, root: Node): OcamlFacts {
  const unread = (problem: Problem): OcamlFacts => {
    return { imports: [], problems: [problem], isAmbient: true, hasExtensions: false };
  };
  if (root.hasError) return unread(syntaxError(root));
  const reader = new OutlineReader(root);
  const outline = reader.itemsOf(root);
  if (reader.tooDeep) {
    const message = `modules nest deeper than the limit of ${MAX_NESTING}`;
    return unread({ severity: "error", message, ...reader.tooDeep });
  }
  return {
    imports: importsOf(outline, ALONE),
    outline,
    isAmbient: !isInterface(path) && hasEffects(root),
    hasExtensions: root.descendantsOfType("attribute_id").some(isExtensionName),
  };
}

/** The compiler expands `[%extension_constructor]` itself. */
function isExtensionName(name: Node): boolean {
  return !!name.previousSibling?.type.endsWith("%") && !name.text.endsWith("extension_constructor");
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
