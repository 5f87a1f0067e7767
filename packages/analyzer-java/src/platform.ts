import type { Rule } from "@deplark/engine";
import { isAndroid } from "./kinds.ts";

/** Matches a name in one of the packages or below it. Each word may be a regular expression. */
const below = (packages: string): RegExp =>
  new RegExp(`^(?:${packages.trim().replaceAll(".", "\\.").split(/\s+/).join("|")})\\.`);

/** `javax.annotation`, `javax.xml.bind` and the like left the JDK in version 11. */
const JDK = below(`
  java jdk sun netscape.javascript org.ietf.jgss org.w3c.dom org.xml.sax
  javax.(?:accessibility|annotation.processing|crypto|imageio|lang.model|management|naming|net|print)
  javax.(?:rmi.ssl|script|security.(?:auth|cert|sasl)|smartcardio|sound|sql|swing|tools|transaction.xa)
  javax.xml(?!.(?:bind|soap|ws|rpc).)
  com.sun.(?:crypto|java|jarsigner|jdi|jndi|management|net.httpserver|nio|org.apache|security|source|tools)
`);

const ANDROID = below(`
  android(?!.(?:arch|support|databinding).) dalvik javax.microedition.khronos org.json org.xmlpull.v1
`);

/** Bazel's test runner brings JUnit 4, and the part of Hamcrest that JUnit needs. */
const TEST_RUNNER =
  /^(?:junit\.|org\.junit\.(?!jupiter|platform|vintage)|org\.hamcrest\.(?:core\.|(?:Base|TypeSafe)?Matcher$|CoreMatchers$|MatcherAssert$|Description$))/;

/** Whether the compiler gives a rule a class although no dep has it. */
export function isInPlatform(name: string, rule: Rule): boolean {
  return JDK.test(name) || (isAndroid(rule) && ANDROID.test(name));
}

export function isInTestRunner(name: string, { kind }: Rule): boolean {
  return kind.base === "java_test" && TEST_RUNNER.test(name);
}
