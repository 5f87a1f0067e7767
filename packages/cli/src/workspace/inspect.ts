import { arrange, hasErrors, isMisconfigured, type Workspace } from "@deplark/engine";
import { EXIT } from "../exit.ts";
import { printDiagnostics } from "../reporters/diagnostics.ts";
import type { WorkspaceFlags } from "./flags.ts";
import { locateRoot } from "./locate-workspace.ts";
import { lookAt } from "./open-workspace.ts";

export interface Answer {
  readonly output: string;
  readonly isFound: boolean;
  /** The packages that the answer rests on. If one is broken, the answer may be incomplete. */
  readonly packages: Iterable<string>;
}

/** Asks a question of the workspace, prints the answer, and gives the exit status. */
export async function inspect(
  flags: WorkspaceFlags,
  ask: (workspace: Workspace, root: string) => Answer | Promise<Answer>,
): Promise<number> {
  const root = locateRoot(flags.repo_root);
  const workspace = await lookAt(root, flags);
  const general = () => [...workspace.configurationErrors(), ...workspace.diagnostics];
  const answer = isMisconfigured({ diagnostics: general() })
    ? undefined
    : await ask(workspace, root);

  const faults = [...new Set(answer?.packages)]
    .flatMap((path) => workspace.package(path)?.diagnostics ?? [])
    .filter(({ severity }) => severity === "error");
  const diagnostics = arrange([...general(), ...faults]);
  printDiagnostics(diagnostics);
  if (!answer || isMisconfigured({ diagnostics })) return EXIT.usage;
  process.stdout.write(answer.output);
  if (hasErrors({ diagnostics })) return EXIT.failed;
  return answer.isFound ? EXIT.ok : NOT_FOUND;
}

/** As with grep, 1 says that the question was understood and the answer is no. */
const NOT_FOUND = 1;

export function toJson(value: object): string {
  return `${JSON.stringify({ version: 1, ...value }, undefined, 2)}\n`;
}
