import { errorAt, startOf } from "@deplark/bazel";
import { CONFIGURATION, type LanguageView, type Problem } from "@deplark/engine";
import { append, type Catalog, type Unit } from "../catalog.ts";
import type { ModuleImport, OcamlFacts } from "../facts.ts";
import type { Modules } from "../modules.ts";
import { CODEPT_TIMEOUT, OCAML_READER } from "../settings.ts";
import { type Copy, OWN, Project } from "./project.ts";
import { runCodept } from "./run.ts";

const DEFAULT_TIMEOUT = 120;

/** Lets codept say which of the names in a file are modules from outside it. */
export class Codept {
  hasRun = false;

  constructor(
    private readonly view: LanguageView<OcamlFacts>,
    private readonly catalog: Catalog,
    private readonly modules: Modules,
  ) {}

  private readonly answer = this.view.rememberOnce(() => {
    const project = new Project(this.view, this.catalog, this.modules);
    this.hasRun = true;
    const seconds = CODEPT_TIMEOUT.get(this.view.settings("")) ?? DEFAULT_TIMEOUT;
    const result = runCodept(project.copies, project.glue, seconds);
    const copies = new Map<string, Copy[]>();
    for (const copy of project.copies) append(copies, copy.path, copy);
    const faulty = project.copies.filter(
      ({ file }) => result.kind === "answered" && result.faults.has(file),
    );
    return { project, result, copies, faulty: new Set(faulty.map(({ path }) => path)) };
  });

  /** `builtin` is what the built-in reader makes of the file. It stands wherever codept fails. */
  refine(unit: Unit, path: string, builtin: OcamlFacts): OcamlFacts {
    const settings = this.view.settings(unit.rule.target.package);
    if (OCAML_READER.get(settings) !== "codept") return builtin;
    const { project, result, copies, faulty } = this.answer();

    if (result.kind !== "answered") {
      const { origin = startOf(path) } =
        settings.findLast(({ key }) => key === OCAML_READER.spec.key) ?? {};
      this.view.report(
        result.kind === "missing"
          ? errorAt(
              origin,
              CONFIGURATION,
              "ocaml_reader is codept, which is not on the PATH",
              "Install it with: opam install codept. Or set ocaml_reader to builtin.",
            )
          : errorAt(
              origin,
              "codept",
              `codept failed: ${result.reason}`,
              "The built-in reader was used, and no OCaml deps were removed.",
            ),
      );
      const problem: Problem = { severity: "note", message: "codept failed", line: 1, column: 1 };
      return { ...builtin, problems: [...(builtin.problems ?? []), problem] };
    }

    const { file = "" } = copies.get(path)?.find((copy) => copy.unit === unit) ?? {};
    const paths = result.deps.get(file);
    if (!paths) {
      const message = `the built-in reader read this file, because codept failed on it: ${result.faults.get(file)}`;
      this.view.report({
        severity: "warning",
        code: "codept",
        location: startOf(path),
        message,
        details: [],
      });
      return builtin;
    }
    const names = paths.flatMap(([head = "", member]) => {
      if (project.units.has(head)) return member ?? [];
      return head.startsWith(OWN) || head === "Stdlib" ? [] : head;
    });
    const problems = builtin.problems?.filter(({ severity }) => severity === "note");
    // Where codept is in doubt or lacks a module, it lists names that the built-in reader can place.
    const used = paths.flatMap(([head = ""]) => project.units.get(head)?.signatureFiles ?? []);
    const isGenerous =
      result.generous.has(file) || used.some((signatureFile) => faulty.has(signatureFile));
    const written = isGenerous ? [] : (this.view.facts(path)?.imports ?? []);
    return { ...builtin, imports: place(new Set(names), builtin, written), problems };
  }
}

/**
 * Gives codept's names the positions that it lacks, from among the `written` ones. It does not say
 * through which member a namespace is used either, so that is left to the built-in reader.
 */
function place(
  names: ReadonlySet<string>,
  builtin: OcamlFacts,
  written: readonly ModuleImport[],
): ModuleImport[] {
  if (!builtin.outline)
    return [...names].map((specifier) => ({ specifier, use: "code", line: 1, column: 1 }));
  const kept = builtin.imports.filter(({ specifier, target, use }) => {
    return target !== undefined || use !== "code" || names.has(specifier);
  });
  const further = written.filter(({ specifier, use }) => {
    return (
      use === "code" && names.has(specifier) && !kept.some((each) => each.specifier === specifier)
    );
  });
  return [...kept, ...further];
}
