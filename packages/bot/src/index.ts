export { BotError, SetupError } from "./errors.ts";
export { type BotRequest, previewUpdate, publishUpdate } from "./propose.ts";
export type { Outcome } from "./reconcile.ts";
