import { lazy } from "@deplark/bazel";
import type { ArtifactKey } from "./coordinates.ts";

// Widely used libraries that do nothing by merely being on the class path, with what they hold. A
// package stands for those below it too, and the longest match wins. The table makes up for a missing
// lock file, and tells apart the jars of a package that is split.
const TABLE = `
com.google.guava:guava com.google.common.annotations com.google.common.base com.google.common.cache
  com.google.common.collect com.google.common.escape com.google.common.eventbus com.google.common.graph
  com.google.common.hash com.google.common.html com.google.common.io com.google.common.math
  com.google.common.net com.google.common.primitives com.google.common.reflect com.google.common.util
  com.google.common.xml
com.google.guava:guava-testlib com.google.common.testing com.google.common.collect.testing
  com.google.common.escape.testing com.google.common.util.concurrent.testing
com.google.truth:truth com.google.common.truth
com.google.truth.extensions:truth-proto-extension com.google.common.truth.extensions.proto
com.google.truth.extensions:truth-liteproto-extension
  com.google.common.truth.extensions.proto.LiteProtoTruth com.google.common.truth.extensions.proto.LiteProtoSubject
com.google.protobuf:protobuf-java com.google.protobuf
com.google.protobuf:protobuf-javalite com.google.protobuf
com.google.protobuf:protobuf-java-util com.google.protobuf.util
com.google.code.gson:gson com.google.gson
com.google.code.findbugs:jsr305 javax.annotation.concurrent javax.annotation.meta
  javax.annotation.CheckForNull javax.annotation.CheckReturnValue javax.annotation.Nonnegative
  javax.annotation.Nonnull javax.annotation.Nullable javax.annotation.ParametersAreNonnullByDefault
  javax.annotation.ParametersAreNullableByDefault javax.annotation.RegEx javax.annotation.WillClose
  javax.annotation.WillCloseWhenClosed javax.annotation.WillNotClose
com.google.errorprone:error_prone_annotations com.google.errorprone.annotations
com.google.auto.value:auto-value-annotations com.google.auto.value.AutoValue
  com.google.auto.value.AutoBuilder com.google.auto.value.AutoOneOf com.google.auto.value.AutoAnnotation
  com.google.auto.value.extension.memoized.Memoized
com.google.re2j:re2j com.google.re2j
org.jspecify:jspecify org.jspecify.annotations
org.checkerframework:checker-qual org.checkerframework.checker.nullness.qual
javax.inject:javax.inject javax.inject
junit:junit junit org.junit
org.junit.jupiter:junit-jupiter-api org.junit.jupiter.api
org.junit.jupiter:junit-jupiter-params org.junit.jupiter.params
org.assertj:assertj-core org.assertj.core
org.apache.commons:commons-lang3 org.apache.commons.lang3
org.apache.commons:commons-collections4 org.apache.commons.collections4
org.apache.commons:commons-text org.apache.commons.text
commons-io:commons-io org.apache.commons.io
commons-codec:commons-codec org.apache.commons.codec
commons-cli:commons-cli org.apache.commons.cli
info.picocli:picocli picocli
`;

/** Packages that lie below one of the table's, and belong to some other artifact. */
const ELSEWHERE = [
  ...["org.junit.jupiter", "org.junit.platform", "org.junit.vintage", "org.junit.contrib"],
  ...["com.google.common.truth.extensions", "com.google.protobuf.contrib", "picocli.codegen"],
];

const table = lazy(() => {
  const holders = new Map(ELSEWHERE.map((name): [string, ArtifactKey[]] => [name, []]));
  const keys: ArtifactKey[] = [];
  for (const word of TABLE.trim().split(/\s+/)) {
    if (word.includes(":")) keys.push(word);
    else holders.set(word, [...(holders.get(word) ?? []), ...keys.slice(-1)]);
  }
  return { holders, keys };
});

export const knownArtifacts = (): readonly ArtifactKey[] => table().keys;

/** The well-known artifacts that hold a class, or the package of `a.b.*`. */
export function knownHoldersOf(name: string): readonly ArtifactKey[] {
  for (let end = name.length; end > 0; end = name.lastIndexOf(".", end - 1)) {
    const holders = table().holders.get(name.slice(0, end));
    if (holders) return holders;
  }
  return [];
}
