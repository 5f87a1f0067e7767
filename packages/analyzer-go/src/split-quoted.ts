/** Splits options as a shell would. The result is `undefined` if a quote does not end. */
export function splitQuoted(text: string): string[] | undefined {
  const words: string[] = [];
  let word: string | undefined;
  let quote = "";
  for (let index = 0; index < text.length; index++) {
    const character = text.charAt(index);
    if (character === "\\") {
      word = (word ?? "") + text.charAt(++index);
    } else if (quote ? character === quote : /["']/.test(character)) {
      quote = quote ? "" : character;
      word ??= "";
    } else if (quote || /\S/.test(character)) {
      word = (word ?? "") + character;
    } else if (word !== undefined) {
      words.push(word);
      word = undefined;
    }
  }
  if (word !== undefined) words.push(word);
  return quote ? undefined : words;
}
