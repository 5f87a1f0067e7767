import type { Layout } from "./layout.ts";
import { childPath } from "./paths.ts";

/** What npm, pnpm, Yarn and Bun leave in a `node_modules` that they install. */
const INSTALLER_ENTRIES = [
  ...[".bin", ".bun", ".modules.yaml", ".package-lock.json", ".pnpm"],
  ...[".yarn-integrity", ".yarn-state.yml"],
];

/**
 * Whether a package manager made this `node_modules`, rather than a person who checked it in. A
 * member of a pnpm workspace has no marker file, but its packages are links.
 */
export function isInstalled(layout: Layout, directory: string): boolean {
  if (layout.entry(directory)?.isLink) return true;
  const entries = layout.entries(directory);
  const holdsLink = (path: string): boolean =>
    [...layout.entries(path).values()].some(({ isLink }) => isLink);
  return (
    INSTALLER_ENTRIES.some((name) => entries.has(name)) ||
    holdsLink(directory) ||
    [...entries.keys()].some(
      (name) => name.startsWith("@") && holdsLink(childPath(directory, name)),
    )
  );
}
