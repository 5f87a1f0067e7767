import { BUILD_FILE_NAMES } from "@deplark/bazel";
import {
  IGNORE,
  outsideFiles,
  type Setting,
  type Vocabulary,
  type Workspace,
} from "@deplark/engine";
import { EXIT } from "../../exit.ts";
import { painterFor, printable } from "../../terminal.ts";
import { locateRoot, workspaceDirectory } from "../../workspace/locate-workspace.ts";
import { lookAt } from "../../workspace/open-workspace.ts";
import { validateConfiguration } from "../../workspace/validate-configuration.ts";
import type { ConfigFlags } from "./command.ts";

/** Origins are aligned at this column at most. A longer setting moves only its own origin. */
const MAX_COLUMN = 60;

export async function runConfig(flags: ConfigFlags): Promise<number> {
  const root = locateRoot(flags.repo_root);
  const given = flags.dir ?? (flags.repo_root === undefined ? "." : root);
  const directory = workspaceDirectory(root, given);
  const workspace = await lookAt(root, flags);
  const settings = workspace.settings(directory);
  if (!validateConfiguration(workspace)) return EXIT.usage;

  const { vocabulary } = workspace.configuration;
  // Gazelle's directives for a language that is off have no effect.
  const off = workspace.dormantAnalyzers().map(({ name }) => name);
  const effective = settings.filter(
    (setting) => !(setting.isShared && off.includes(vocabulary.languageOf(setting) ?? "")),
  );
  const rows = inForce([...defaultsOf(workspace), ...effective], vocabulary, directory).map(
    ({ key, words, origin: { file, line } }) => ({
      text: printable([key, ...words].join(" ")),
      origin: printable(line === 0 ? file : `${file}:${line}`),
    }),
  );
  const lengths = rows.map(({ text }) => text.length);
  const width = Math.max(0, ...lengths.filter((length) => length <= MAX_COLUMN));
  const paint = painterFor(process.stdout);
  const lines = [
    `The configuration is valid. In force in //${printable(directory)}:`,
    ...rows.map(({ text, origin }) => `  ${text.padEnd(width)}  ${paint("dim", origin)}`),
    ...(workspace.isReached(directory) ? [] : ["This directory is excluded or ignored."]),
  ];
  process.stdout.write(`${lines.join("\n")}\n`);
  return EXIT.ok;
}

function defaultsOf(workspace: Workspace): Setting[] {
  const defaults = {
    build_file_name: [BUILD_FILE_NAMES.join()],
    generate: ["false"],
    lang: workspace.analyzers().map(({ name }) => name),
  };
  return Object.entries(defaults).map(([key, words]) => {
    return { key, words, directory: "", origin: outsideFiles("default") };
  });
}

/** The settings that no later one replaces, by key. */
function inForce(settings: Setting[], { directives }: Vocabulary, directory: string): Setting[] {
  const winners = new Map<string | Setting, Setting>();
  for (const setting of settings) {
    const { key, words } = setting;
    if (key === IGNORE.spec.key && setting.directory !== directory) continue;
    const { parameters = [], repeats } = directives.get(key)?.spec ?? {};
    // As in deplark.json, all words but the last say what the setting is about.
    const subject = repeats ? setting : [key, ...words.slice(0, parameters.length - 1)].join(" ");
    winners.delete(subject);
    winners.set(subject, setting);
  }
  return [...winners.values()].sort((a, b) => (a.key === b.key ? 0 : a.key < b.key ? -1 : 1));
}
