import { posix } from "node:path";

// Paths are relative to the workspace root, with forward slashes. The root is the empty path.

export function childPath(directory: string, name: string): string {
  return directory === "" ? name : `${directory}/${name}`;
}

export function parentPath(path: string): string {
  return path.slice(0, Math.max(path.lastIndexOf("/"), 0));
}

export function baseName(path: string): string {
  return path.slice(path.lastIndexOf("/") + 1);
}

/** A path that needs no normalizing: no empty, `.` or `..` segment, but for a leading `./`. */
const DESCENT = /^(?:\.\/)?([\w@-][\w@.-]*(?:\/[\w@-][\w@.-]*){0,20})$/;

/** Follows a path that may hold `.` and `..`. Gives `undefined` if it leaves the workspace. */
export function resolvePath(directory: string, relative: string): string | undefined {
  const descent = DESCENT.exec(relative)?.[1];
  if (descent !== undefined) return childPath(directory, descent);
  const path = posix.join(directory || ".", relative).replace(/\/$/, "");
  if (relative.startsWith("/") || path === ".." || path.startsWith("../")) return undefined;
  return path === "." ? "" : path;
}

/** Whether `path` is `directory` or lies below it. */
export function isWithin(path: string, directory: string): boolean {
  if (directory === "" || path === directory) return true;
  return path[directory.length] === "/" && path.startsWith(directory);
}

/** Makes a path that lies within `directory` relative to that directory. */
export function pathFrom(directory: string, path: string): string {
  return directory === "" ? path : path.slice(directory.length + 1);
}

/** The directory and all above it, nearest first. */
export function* ancestorsOf(directory: string): Generator<string> {
  for (let path = directory; path !== ""; path = parentPath(path)) yield path;
  yield "";
}
