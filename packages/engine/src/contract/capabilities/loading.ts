/** For a language whose parser must be loaded first, such as one in WebAssembly. */
export interface Loading {
  /** Awaited before `read` is called, in runs that cover the language. It may be called again. */
  load(): Promise<void>;
}
