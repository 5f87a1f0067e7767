import { lazy, memoize } from "@deplark/bazel";

// A package is a distribution, as pip installs it. Most are named after the module that they hold.

/** Well-known packages whose names do not follow from their modules, with the likeliest first. */
const EXCEPTIONS = `
  _pytest:pytest Bio:biopython Crypto:pycryptodome,pycrypto Cryptodome:pycryptodomex
  MySQLdb:mysqlclient OpenSSL:pyopenssl PIL:pillow apiclient:google_api_python_client attr:attrs
  bs4:beautifulsoup4 bson:pymongo cairo:pycairo
  cv2:opencv_python,opencv_python_headless,opencv_contrib_python,opencv_contrib_python_headless
  dns:dnspython elftools:pyelftools fitz:pymupdf gi:pygobject
  google.oauth2:google_auth google.protobuf:protobuf google.api:googleapis_common_protos
  google.longrunning:googleapis_common_protos google.rpc:googleapis_common_protos
  google.type:googleapis_common_protos google.cloud.exceptions:google_cloud_core
  googleapiclient:google_api_python_client gridfs:pymongo grpc:grpcio
  grpc_channelz:grpcio_channelz grpc_health:grpcio_health_checking
  grpc_reflection:grpcio_reflection grpc_status:grpcio_status grpc_testing:grpcio_testing
  grpc_tools:grpcio_tools haiku:dm_haiku hydra:hydra_core markdown_it:markdown_it_py
  mpl_toolkits:matplotlib opentelemetry:opentelemetry_api pkg_resources:setuptools
  pylab:matplotlib rest_framework:djangorestframework runfiles:bazel_runfiles
  skimage:scikit_image sklearn:scikit_learn
  sonnet:dm_sonnet tensorflow:tensorflow,tf_nightly,tensorflow_macos tree:dm_tree
  websocket:websocket_client win32api:pywin32 win32con:pywin32 wx:wxpython`;

const exceptions = lazy(
  () =>
    new Map(
      EXCEPTIONS.trim()
        .split(/\s+/)
        .map((entry) => {
          const [module = "", packages = ""] = entry.split(":");
          return [module, packages.split(",")];
        }),
    ),
);

/** The spelling that rules_python uses in labels, in which two names of one package are equal. */
export function normalize(name: string): string {
  return name.toLowerCase().replace(/[-_.]+/g, "_");
}

/** The packages that may hold a module, the likeliest first: `yaml` may come from `pyyaml`. */
export const packagesFor = memoize((module: string): readonly string[] => {
  // `google.cloud.pubsub_v1` is one version of the interface in `google-cloud-pubsub`.
  const name = normalize(module).replace(/^(google_\w{1,99}?)_v\d\w*$/, "$1");
  return [
    ...(exceptions().get(module) ?? []),
    name,
    ...["py", "py_", "python_", "python3_"].map((prefix) => prefix + name),
    ...["py", "_py", "_python", "_binary", "_cpu", "_gpu", "_nightly"].map((end) => name + end),
  ];
});
