const TOKEN = /\/\/.*|\/\*[^]*?(?:\*\/|$)|"(?:[^"\\\n]|\\.)*"?|'(?:[^'\\\n]|\\.)*'?|[\w.]+|\S/g;
const CODE_ON_LINE = /[ \t]*[^\s/]/y;
const HEADER = new Set(["syntax", "edition", "import", "option", "package", ";"]);

/**
 * Rewrites the constructs that protobufjs reads differently from protoc into equivalent ones that
 * it reads correctly. Every line keeps its number.
 */
export function respell(text: string): string {
  const parts: string[] = [];
  let end = 0;
  let previous = ";";
  let depth = 0;
  /** The depth outside the option value that is being read. */
  let outside: number | undefined;
  /** The index in `parts` of the first declaration. */
  let first: number | undefined;
  let latePackage: string[] | undefined;

  for (const { 0: token, index } of text.matchAll(TOKEN)) {
    parts.push(text.slice(end, index));
    end = index + token.length;
    if (/^\/[/*]/.test(token)) {
      // Blank a comment that has code after it on its line. protobufjs would attach it to the next
      // declaration, and miss a comment at the end of the line.
      CODE_ON_LINE.lastIndex = end;
      parts.push(CODE_ON_LINE.test(text) && !token.includes("\n") ? " " : token);
      continue;
    }
    const word = outside === undefined ? token : token === "<" ? "{" : token === ">" ? "}" : token;
    if (depth === 0 && (previous === ";" || previous === "}")) {
      if (!HEADER.has(word)) first ??= parts.length;
      else if (word === "package" && first !== undefined) latePackage = [];
    }
    if (word === "{" && previous === "=") outside ??= depth;
    depth += Number(word === "{") - Number(word === "}");
    if (word === "}" && depth === outside) outside = undefined;
    previous = word;

    // A package holds for the whole file, but protobufjs takes it only before any declaration.
    (latePackage ?? parts).push(word);
    if (latePackage && first !== undefined && word === ";") {
      parts.splice(first, 0, `package ${latePackage.slice(1).join("")} `);
      latePackage = undefined;
    }
  }
  return latePackage ? text : parts.join("") + text.slice(end);
}
