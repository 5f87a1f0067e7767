export { CacheFile } from "./cache-file.ts";
export { AnswerStore } from "./answer-store.ts";
export { digestOf, type Observation, observeSource } from "./observation.ts";
export { toTables } from "./rows.ts";
export { type Readers, Recorder } from "./recorder.ts";
