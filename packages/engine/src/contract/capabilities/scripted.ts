/** For a language that the workspace itself defines, in an extension. */
export interface Scripted {
  /** A text that changes whenever `read` may behave differently. It is part of the cache's key. */
  readonly fingerprint: string;
}
