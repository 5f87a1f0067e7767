export { CacheFile } from "./cache-file.ts";
export { digestOf, type Observation, observeSource } from "./observation.ts";
export { readAhead } from "./read-ahead.ts";
export { type Readers, Recorder } from "./recorder.ts";
