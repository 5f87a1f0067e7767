import { readdirSync } from "node:fs";
import { join } from "node:path";
import { attempt, startOf } from "@deplark/bazel";
import { readOriginal } from "../../files/read-original.ts";
import { botDirectories } from "./bot-directories.ts";
import { checkSource, USE_AN_ARCHIVE } from "./check-source.ts";
import { type Checkout, checkoutAround } from "./checkout.ts";
import { createOwnFile, isSealed, updateOwnFile } from "./own-file.ts";
import type { Source } from "./source.ts";
import { note, type Step, warning } from "./step.ts";
import { escapeExpressions, workflowText } from "./workflow-text.ts";

/** A place for the workflow of a workspace. */
interface Place {
  /** From the workspace root, which may lie below the top of the checkout. */
  readonly path: string;
  readonly name: string;
}

interface BotWorkflow {
  readonly path: string;
  readonly text: string;
  /** The workspaces in which it runs the bot, as the workflow spells them. */
  readonly directories: readonly string[];
}

/** Updates the nightly workflow of this workspace, or adds one if it `isWanted`. */
export function workflow(root: string, source: Source, isWanted: boolean): Step[] {
  const checkout = checkoutAround(root);
  const { workspace } = checkout;
  const folder = checkout.fromTop(".github/workflows");
  const [first, further] = placesIn(folder, workspace);
  const all = botWorkflowsIn(root, folder);
  const own = all.filter(({ directories }) => directories.includes(escapeExpressions(workspace)));

  for (const place of [first, further]) {
    const existing = own.find(({ path }) => path === place.path);
    if (existing) return update(place, existing.text, source, checkout);
  }
  // A workflow of any other name is the user's own.
  if (own.length > 0 || !isWanted) return [];
  const isFurther = all.some(({ path }) => path === first.path);
  return create(root, isFurther ? further : first, source, checkout);
}

/** The place for the first workspace of a checkout, and the place for this one if it comes later. */
function placesIn(folder: string, workspace: string): [Place, Place] {
  const words = workspace.match(/[\p{L}\p{N}_-]+/gu)?.join("-") ?? "root";
  return [
    { path: `${folder}/update-deps.yml`, name: "Update deps" },
    { path: `${folder}/update-deps-${words}.yml`, name: `Update deps in ${words}` },
  ];
}

function botWorkflowsIn(root: string, folder: string): BotWorkflow[] {
  const names = attempt(() => readdirSync(join(root, folder)));
  return (names.ok ? names.value : []).flatMap((name) => {
    const path = `${folder}/${name}`;
    const text = /\.ya?ml$/.test(name) && readOriginal(root, path);
    if (!text || !text.ok || text.value === null) return [];
    const directories = botDirectories(text.value);
    return directories.length > 0 ? [{ path, text: text.value, directories }] : [];
  });
}

function create(root: string, place: Place, source: Source, checkout: Checkout): Step[] {
  const { path } = place;
  const original = readOriginal(root, path);
  if (!original.ok) return [original.diagnostic];
  if (original.value !== null) {
    const advice = "To get the nightly workflow, rename the file and run deplark init --bot again.";
    return [warning(startOf(path), "this workflow does something else, and stays", advice)];
  }
  return [
    createOwnFile(path, textFor(place, source, checkout), "the nightly pull request"),
    ...checkSource(source, checkout),
    ...noteSubmodules(path, checkout),
  ];
}

function update(place: Place, before: string, source: Source, checkout: Checkout): Step[] {
  const { path } = place;
  // A workflow that installs the whole project may reach a deplark that the new one cannot.
  if ((source.kind === "other" || source.kind === "none") && !isSealed(before)) {
    const message = "this workflow is not updated, since a new one could not install deplark";
    return [note(startOf(path), message, USE_AN_ARCHIVE)];
  }
  const steps = updateOwnFile(path, before, textFor(place, source, checkout), "deplark init --bot");
  const isUpdated = steps.some((step) => "path" in step);
  return [
    ...steps,
    ...checkSource(source, checkout),
    ...(isUpdated ? noteSubmodules(path, checkout) : []),
  ];
}

function textFor({ name }: Place, source: Source, checkout: Checkout): string {
  const { workspace } = checkout;
  return workflowText({ name, workspace, source, hasSubmodules: checkout.hasSubmodules() });
}

function noteSubmodules(path: string, checkout: Checkout): Step[] {
  const message = "the workflow checks out submodules, and its token cannot read a private one";
  const advice = "If you have one, give actions/checkout a token that can read it.";
  return checkout.hasSubmodules() ? [note(startOf(path), message, advice)] : [];
}
