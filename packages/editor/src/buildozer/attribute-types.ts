// The types of attributes in Bazel's own rules. A word on the command line has no type, so the
// attribute's name decides whether it becomes a list or a string.
import { names, type Tables } from "../tables.ts";

const LABEL_LISTS = new Set(
  names(`
    action_listener additional_linker_inputs applicable_licenses archives assets avoid_deps
    blacklisted_protos bootclasspath classpath_resources compatible_with constraint_values
    cpu_constraints data debug_signing_keys default_applicable_licenses default_package_metadata
    deploy_env deps dylibs dynamic_deps exec_compatible_with exec_tools exported_plugins exports
    extclasspath extra_actions extra_proguard_specs extra_srcs files fixtures fulfills genclass hdrs
    header_compiler header_compiler_direct idl_parcelables idl_preprocessed idl_srcs ijar jars
    java_plugins javabuilder javac jre_deps main_dex_proguard_specs ninja_srcs non_arc_srcs
    os_constraints package_configuration package_metadata packages parents platform_apks plugins
    proguard_specs pytype_deps reexport_deps resource_files resource_jars resourcejar resources
    restricted_to runtime_deps scope singlejar srcs support_apks target_compatible_with tests
    textual_hdrs toolchains tools versions`),
);

const OTHER_LISTS = new Set(
  names(`
    aliases allowed_values args constraints copts default_copts default_visibility defines densities
    deploy_manifest_lines dexopts distribs entry_classes features header_compiler_builtin_processors
    imports includes javabuilder_jvm_opts javacopts jvm_flags jvm_opts licenses linkopts
    local_defines main_dex_list_opts misc mnemonics nocompress_extensions opts out_templates
    output_licenses output_root_inputs output_root_symlinks outs paropts
    reduced_classpath_incompatible_processors reduced_classpath_incompatible_targets
    resource_configuration_filters sdk_dylibs sdk_frameworks sdk_includes service_names tags
    transitive_configs turbine_incompatible_processors turbine_jvm_opts visibility
    weak_sdk_frameworks xlint`),
);

const LABELS = new Set(
  names(`
    aapt aapt2 aar actual adb aidl aidl_lib alias all_files android_jar android_sdk annotations_jar
    apkbuilder apksigner application_resources ar_files as_files aspect_proto_toolchain_for_javalite
    bootstrap_template build_setting_default bundle_loader bytecode_optimizer cc_toolchain
    compiler_files compiler_files_without_includes constraint_setting coverage_files
    coverage_report_generator coverage_support coverage_tool csfdo_profile debug_key
    debug_signing_lineage_file default default_malloc default_properties dwp_files dx
    dynamic_runtime_lib fdo_optimize fdo_prefetch_hints fdo_profile framework_aidl instruments
    interface_library interpreter jacocorunner java java_launcher launcher lcov_merger
    legacy_main_dex_list_generator libc_top linker_files linkstamp local_versions main
    main_dex_classes main_dex_list main_dex_list_creator malloc manifest module_map ninja_graph
    objcopy_files oneversion oneversion_whitelist pch plugin profile proguard
    proguard_apply_dictionary proguard_apply_mapping proto_compiler proto_profile py_interpreter
    remote_versions run_under runtime script shared_library shrinked_android_jar source_properties
    srcjar static_library static_runtime_lib strip_files system_image target_device target_libc_top
    test_app timezone_data toolchain_config toolchain_type win_def_file xcode_config xfdo_profile
    zipalign zipper`),
);

const STRINGS = new Set(
  names(`
    absolute_path_profile assets_dir binary_type build_file build_file_content build_tools_version
    cmd cmd_bash cmd_bat cmd_ps command_line compiler cpu custom_package default_constraint_value
    default_deprecation default_hdrs_check default_ios_sdk_version default_macos_sdk_version
    default_tvos_sdk_version default_value default_watchos_sdk_version deprecation expression
    generator_function generator_location generator_name idl_import_root import_prefix
    include_prefix interpreter_path java_home main_class message minimum_os_version module_name
    multidex name nocopts out output_group output_root path platform_type processor_class
    python_version remote_execution_properties resource_strip_prefix size source_version
    srcs_version strip_import_prefix strip_include_prefix stub_shebang target_version test_class
    timeout toolchain toolchain_identifier version working_directory workspace_file
    workspace_file_content`),
);

export function isListAttribute(name: string, tables: Tables): boolean {
  if (Object.hasOwn(tables.IsListArg, name)) return tables.IsListArg[name] === true;
  return tables.IsSortableListArg[name] === true || LABEL_LISTS.has(name) || OTHER_LISTS.has(name);
}

export function isStringAttribute(name: string): boolean {
  return LABELS.has(name) || STRINGS.has(name);
}

export function holdsLabels(kind: string, name: string): boolean {
  if (kind === "package_group" && name === "packages") return false;
  return LABEL_LISTS.has(name) || LABELS.has(name);
}
