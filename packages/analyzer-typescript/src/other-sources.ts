import { baseName, parentPath, resolvePath, startOf } from "@deplark/bazel";
import {
  type ImpliedImport,
  type LanguageView,
  Lines,
  type Resolution,
  type Rule,
  weakNeeds,
} from "@deplark/engine";
import { CODE } from "./imports.ts";
import { needing } from "./needs.ts";
import type { Npm } from "./npm.ts";
import { packageNameOf } from "./package-names.ts";

/** The endings of files that cannot load code. */
const DATA_ENDINGS = `
  json jsonc json5 jsonl geojson webmanifest yaml yml toml xml xlf xliff csv tsv ini properties lock
  md txt rst pdf map snap golden patch diff sql proto pem crt key po
  svg png jpg jpeg gif webp avif ico bmp woff woff2 otf ttf eot mp3 mp4 ogg wav webm
  wasm node bin dat gz tgz br tar zip
`;
const DATA = new RegExp(`\\.(?:${DATA_ENDINGS.trim().split(/\s+/).join("|")})$`, "i");
/** The names of data files without an ending, such as `LICENSE` and `.npmrc`. */
const DATA_NAME = /^(?:[A-Z][A-Z_-]+|\.[^.]+)$/;

const STYLESHEET = /\.(?:p?css|s[ac]ss|less)$/;
const STYLE_COMMENT = /\/\*[^]*?\*\/|^[ \t]*\/\/.*/gm;
const STYLE_LOAD =
  /@(?:import|use|forward|reference|plugin|config)\b[^;{\n]*|\b(?:composes|value)\b[^;{}]*?\bfrom\s*["'][^"'\n]*["']/g;
const STYLE_URL = /\burl\(\s*["']?([^"')\s]+)/g;
const STYLE_NAME = /["']([^"'\n]+)["']|\burl\(\s*([^"')\s]+)/g;
const ELSEWHERE = /^(?:https?:|data:|sass:|\/\/|#)/;

/** Kinds of file that can load other files, each with a pattern that finds such a load. */
const SIGNS: readonly (readonly [file: RegExp, sign: RegExp])[] = [
  [/\.html?$/, /<(?:script|link)\b|@import\b/i],
  [/\.g(?:raph)?ql$/, /^\s*#\s*import\b/m],
];

/** Finds the imports in a rule's files that are not scripts. Such an import keeps a dep, but adds none. */
export function otherSources(view: LanguageView, npm: Npm): (rule: Rule) => ImpliedImport[] {
  function unread(path: string): ImpliedImport[] {
    const reason = `its source ${path} may import something, and deplark does not read it`;
    return [{ specifier: path, location: startOf(path), resolution: { kind: "blocked", reason } }];
  }

  /** A name in a style sheet may mean a file beside the sheet, or a package. */
  function resolveStyle(path: string, name: string): Resolution | undefined {
    const directory = parentPath(path);
    const bare = name.replace(/^(?:~|pkg:|(?:.*\/)?node_modules\/)|[?#].*$/g, "");
    const named = resolvePath(directory, bare);
    const files = named === undefined ? [] : styleFiles(named).filter((each) => view.exists(each));
    const packages = npm.needsOf(directory, packageNameOf(bare));
    const needs = [
      ...files.map((file) => ({ providers: [], file })),
      ...weakNeeds(needing(packages)),
    ];
    return needs.length > 0 ? needing(needs) : undefined;
  }

  function ofStylesheet(path: string, written: string): ImpliedImport[] {
    const text = written.replace(STYLE_COMMENT, (comment) => comment.replace(/./g, " "));
    const lines = new Lines(text);
    const load = (offset: number, specifier: string, isCode: boolean): ImpliedImport[] => {
      if (ELSEWHERE.test(specifier)) return [];
      const location = { file: path, ...lines.position(offset) };
      const reason = `of ${path}:${location.line}: deplark cannot tell what that loads`;
      const resolution = resolveStyle(path, specifier);
      if (resolution) return [{ specifier, location, resolution }];
      return isCode ? [{ specifier, location, resolution: { kind: "blocked", reason } }] : [];
    };
    const loads = [...text.matchAll(STYLE_LOAD)].flatMap(({ 0: statement, index }) => {
      const names = [...statement.matchAll(STYLE_NAME)].map((match) => match[1] ?? match[2] ?? "");
      const isWhole = names.length > 0 && !statement.trimEnd().endsWith(",");
      return (isWhole ? names : [statement]).flatMap((name) => load(index, name, true));
    });
    const urls = [...text.matchAll(STYLE_URL)].flatMap((url) =>
      load(url.index, url[1] ?? "", false),
    );
    return [...loads, ...urls];
  }

  function ofFile(path: string): ImpliedImport[] {
    if (DATA.test(path) || DATA_NAME.test(baseName(path))) return [];
    const [, sign] = SIGNS.find(([file]) => file.test(path)) ?? [];
    const isReadable = (sign !== undefined || STYLESHEET.test(path)) && view.layout.isFile(path);
    const text = isReadable ? view.readText(path) : undefined;
    if (text === undefined || sign?.test(text)) return unread(path);
    return sign ? [] : ofStylesheet(path, text);
  }

  return ({ sources, assets }) => [
    ...sources
      .filter(({ path }) => !CODE.some((ending) => path.endsWith(ending)))
      .flatMap(({ path }) => ofFile(path)),
    ...assets.filter((path) => STYLESHEET.test(path) && view.layout.isFile(path)).flatMap(ofFile),
  ];
}

/** Sass and Less leave out endings, and the underscore of a partial. */
function styleFiles(path: string): string[] {
  const stems = [path, path.replace(/[^/]*$/, "_$&"), `${path}/index`, `${path}/_index`];
  return stems.flatMap((stem) => ["", ".css", ".scss", ".sass", ".less"].map((end) => stem + end));
}
