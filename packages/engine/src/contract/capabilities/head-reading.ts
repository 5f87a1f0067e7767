import type { Facts } from "../facts.ts";

/** For a language whose imports stand at the top of a file, so that the rest need not be read. */
export interface HeadReading<Read extends Facts> {
  /**
   * Gives what `read` would give for any file that begins with these whole lines, or `undefined` if
   * that depends on what follows them.
   */
  readHead(path: string, lines: string): Read | undefined;
}
