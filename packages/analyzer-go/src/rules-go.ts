import { type Layout, stringsOfAttribute } from "@deplark/bazel";

export interface RulesGo {
  /** The name that the workspace gives rules_go, with its at sign. */
  readonly repository: string;
  /** Whether it has the platform keys that came with version 0.50, as is assumed without a version. */
  readonly hasNewerKeys: boolean;
}

const WORKSPACE_NAME = "io_bazel_rules_go";

export function findRulesGo({ root }: Layout): RulesGo {
  const module = root.bazelDeps.get("rules_go");
  const version = module
    ? module.version
    : root.repositoryCalls
        .filter(({ attributes }) => attributes.name === WORKSPACE_NAME)
        .flatMap(({ attributes: { url, urls } }) => [url, urls].flatMap(stringsOfAttribute))
        .map((url) => /\/v?(\d+\.\d+\.\d+)\//.exec(url)?.[1])
        .find(Boolean);
  const [major, minor = Infinity] = version?.split(".").map(Number) ?? [];
  return {
    repository: `@${module?.repository ?? WORKSPACE_NAME}`,
    hasNewerKeys: !(major === 0 && minor < 50),
  };
}
