import { lazy } from "@deplark/bazel";

/** A target of a public module, and the module that has it. */
export interface KnownTarget {
  readonly module: "protobuf" | "googleapis";
  readonly package: string;
  readonly name: string;
}

const WELL_KNOWN = `any api c_sharp_features cpp_features cpp_file_options descriptor duration empty
  field_mask go_features java_features json_enumvalue_options json_options source_context
  struct timestamp type wrappers`;

/** The directories of googleapis in which each of these files has a target named after it. */
const GOOGLEAPIS: Readonly<Record<string, string>> = {
  "google/api": `annotations auth backend billing client config_change consumer context control
    distribution documentation endpoint error_reason field_behavior field_info http httpbody label
    launch_stage log logging metric monitored_resource monitoring policy quota resource routing
    service source_info system_parameter usage visibility`,
  "google/api/expr/v1alpha1": "checked eval explain syntax value",
  "google/api/expr/v1beta1": "decl eval expr source value",
  "google/bytestream": "bytestream",
  "google/cloud": "common_resources extended_operations",
  "google/geo/type": "viewport",
  "google/iam/v1": "iam_policy options policy resource_policy_member",
  "google/iam/v1/logging": "audit_data",
  "google/longrunning": "operations",
  "google/rpc": "code error_details http status",
  "google/rpc/context": "attribute_context audit_context",
  "google/type": `calendar_period color date datetime dayofweek decimal expr fraction interval
    latlng localized_text money month phone_number postal_address quaternion timeofday`,
};

/** The target for each file that the two modules offer to everyone. */
export const knownImports = lazy((): ReadonlyMap<string, KnownTarget> => {
  const known = new Map<string, KnownTarget>();
  const protobuf = (file: string, name = file, prefix = ""): void => {
    const target: KnownTarget = { module: "protobuf", package: "", name: `${name}_proto` };
    known.set(`${prefix}google/protobuf/${file}.proto`, target);
  };
  const googleapis = (pkg: string, file: string, name = file): void => {
    const target: KnownTarget = { module: "googleapis", package: pkg, name: `${name}_proto` };
    known.set(`${pkg}/${file}.proto`, target);
  };

  for (const file of WELL_KNOWN.split(/\s+/)) protobuf(file);
  protobuf("compiler/plugin", "compiler_plugin");
  // The rule for this file has no `strip_import_prefix`, so Bazel keeps the directory in its name.
  protobuf("c_sharp_features", "c_sharp_features", "csharp/");
  for (const [pkg, files] of Object.entries(GOOGLEAPIS)) {
    for (const file of files.split(/\s+/)) googleapis(pkg, file);
  }
  googleapis("google/cloud/location", "locations", "location");
  googleapis("google/logging/type", "http_request", "type");
  googleapis("google/logging/type", "log_severity", "type");
  return known;
});
