import { stringValue, tokenize } from "../tokens.ts";

/** What a file says below its imports that matters to a new rule. */
export interface Body {
  readonly hasMain: boolean;
  /** The patterns of its `//go:embed` lines. */
  readonly embeds: readonly string[];
  /** The lines of the comment above `import "C"` that begin with `#cgo`, without that word. */
  readonly cgoLines: readonly string[];
}

export function readBody(text: string): Body {
  const next = tokenize(text);
  const embeds: string[] = [];
  const cgoLines: string[] = [];
  let hasMain = false;
  let depth = 0;
  let isInHeader = true;

  for (
    let previous = next(), token = next();
    previous.kind !== "end";
    previous = token, token = next()
  ) {
    for (const comment of token.comments.filter((each) => /^\/\/go:embed\s/.test(each))) {
      const words = comment.match(/"(?:[^"\\]|\\.)*"|`[^`]*`|\S+/g)?.slice(1) ?? [];
      for (const word of words) embeds.push(/^["`]/.test(word) ? stringValue(word) : word);
    }
    if (isInHeader && token.text === '"C"') {
      const comments = [
        ...(previous.text === "import" ? previous.comments : []),
        ...token.comments,
      ];
      for (const line of comments.flatMap((each) =>
        each.replace(/^\/[/*]|\*\/$/g, "").split("\n"),
      )) {
        if (/^\s*#cgo\s/.test(line)) cgoLines.push(line.trim().slice("#cgo".length).trim());
      }
    }
    if (["const", "func", "type", "var"].includes(token.text)) isInHeader = false;
    if (token.text === "{") depth++;
    if (token.text === "}") depth--;
    hasMain ||= depth === 0 && previous.text === "func" && token.text === "main";
  }
  return { hasMain, embeds, cgoLines };
}
