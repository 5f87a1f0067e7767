// Node's module hooks for a user's script, which run on a thread of their own.
import { readFile } from "node:fs/promises";
import type { LoadHook, ResolveHook } from "node:module";
import { fileURLToPath } from "node:url";

const TYPESCRIPT = /^file:.*\.m?ts$/;

/** `deplark` is this very program, installed in the workspace or not, and `./a.js` may be `./a.ts`. */
export const resolve: ResolveHook = async (specifier, context, next) => {
  if (specifier === "deplark") return next(new URL("library.js", import.meta.url).href, context);
  try {
    return await next(specifier, context);
  } catch (error) {
    if (!specifier.startsWith(".") || !TYPESCRIPT.test(context.parentURL ?? "")) throw error;
    const source = `${specifier.replace(/\.m?js$/, "")}.${specifier.endsWith(".mjs") ? "mts" : "ts"}`;
    return Promise.resolve(next(source, context)).catch(() => Promise.reject(error));
  }
};

export const load: LoadHook = async (url, context, next) => {
  if (!TYPESCRIPT.test(url)) return next(url, context);
  const { transform } = await import("@swc/core");
  const filename = fileURLToPath(url);
  const { code } = await transform(await readFile(filename, "utf8"), {
    filename,
    swcrc: false,
    sourceMaps: "inline",
    jsc: {
      parser: { syntax: "typescript" },
      target: "es2022",
      experimental: { keepImportAttributes: true },
    },
  });
  return { format: "module", source: code, shortCircuit: true };
};
