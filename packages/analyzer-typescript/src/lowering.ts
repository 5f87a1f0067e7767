import { optionOf, type Tsconfig } from "./tsconfig.ts";

/** The year that stands for the target `esnext`. */
const ES_NEXT = 9999;

/** Syntax that the compiler replaces with a call of a helper, if its target is before that year. */
const LOWERED: readonly (readonly [syntax: RegExp, year: number])[] = [
  [/(?:^|[(,])\s*@[A-Za-z_$][\w$.]*(?:\(|\s)/m, Infinity],
  [/^\s*(?:await\s+)?using\s+[\w$]+\s*=/m, ES_NEXT],
  [/\.#[\w$]/, 2022],
  [/\bfor\s+await\b|\basync\s*(?:function\s*)?\*|\.\.\.[\w$]+\s*\}\s*[=:)]/, 2018],
  [/\basync\b/, 2017],
  [/\bclass\b.*\bextends\b|\.\.\.|\byield\b/, 2015],
];

/** The statements that need a helper in CommonJS, with and without `esModuleInterop`. */
const STAR_EXPORT = /^export\s*\*/m;
const WHOLE_IMPORT = /^import\s+(?:\*|(?!type\b)[\w$])/m;

/**
 * Whether the compiler is likely to import `tslib` into a source under `importHelpers`. A wrong
 * answer costs little, since a listed `tslib` stays either way.
 */
export function needsHelpers(text: string, config: Tsconfig | undefined): boolean {
  const target = optionOf(config, "target");
  // The default target is ES5, for which nearly every program needs a helper.
  if (typeof target !== "string") return true;
  if (LOWERED.some(([syntax, year]) => yearOf(target) < year && syntax.test(text))) return true;
  if (!/^(?:commonjs|amd|umd)$/i.test(String(optionOf(config, "module")))) return false;
  const hasInterop = optionOf(config, "esModuleInterop") === true;
  return STAR_EXPORT.test(text) || (hasInterop && WHOLE_IMPORT.test(text));
}

function yearOf(target: string): number {
  const edition = Number(target.slice("es".length));
  if (Number.isNaN(edition)) return ES_NEXT;
  return edition === 6 ? 2015 : edition;
}
