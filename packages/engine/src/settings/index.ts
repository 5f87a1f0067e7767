export { CONFIG_FILE } from "./config-file.ts";
export { CONFIGURATION } from "./configuration.ts";
export {
  BUILD_FILE_NAME,
  globToRegexp,
  IGNORE,
  PACKAGE_LABEL,
  RESOLVE,
  ROUTE,
} from "./core-directives.ts";
export { Directive, Invalid, type Synonyms } from "./directive.ts";
export { settingsFromEnvironment } from "./environment.ts";
export {
  GENERATION_MODE,
  RULE_NAME,
  RULE_VISIBILITY,
  TEST_NAME,
  TEST_PATTERN,
  testMatcher,
} from "./generate-directives.ts";
export { configSchema } from "./schema.ts";
export { outsideFiles, type Setting, type Settings } from "./settings.ts";
export { Vocabulary } from "./vocabulary.ts";
