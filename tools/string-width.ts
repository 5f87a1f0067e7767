/**
 * Stands in for the package that yargs lays out its help with. That one prepares Unicode tables as
 * it loads, which takes a fifth of a small run, and the help is plain ASCII.
 */
export default function stringWidth(text: string): number {
  return text.length;
}
