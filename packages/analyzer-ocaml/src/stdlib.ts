import { lazy } from "@deplark/bazel";
import { type Module, moduleOf } from "./shape.ts";

/** The modules of the standard library from OCaml 4.02 to 5.4, each with its submodules. */
const TREE = `
  Arg Array:Floatarray ArrayLabels:Floatarray Atomic:Loc Bigarray:Genarray,Array0,Array1,Array2,Array3
  Bool Buffer Bytes BytesLabels Callback CamlinternalAtomic CamlinternalFormat CamlinternalFormatBasics
  CamlinternalLazy CamlinternalMod CamlinternalOO Char:Ascii Complex Condition Digest:MD5,BLAKE128,BLAKE256,BLAKE512
  Domain:DLS Dynarray Effect:Deep,Shallow Either Ephemeron:K1,K2,Kn,GenHashTable Filename
  Float:Array,ArrayLabels Format Fun Gc:Memprof Genlex Hashtbl:Make,MakeSeeded Iarray In_channel Int
  Int32 Int64 LargeFile Lazy Lexing List ListLabels Map:Make Marshal MoreLabels:Hashtbl,Map,Set Mutex
  Nativeint Obj:Closure,Extension_constructor,Ephemeron Oo Option Out_channel Pair Parsing
  Pervasives:LargeFile Pqueue:MakeMin,MakeMax,MakeMinPoly,MakeMaxPoly Printexc:Slot Printf Queue
  Random:State Repr Result:Syntax Scanf:Scanning Semaphore:Counting,Binary Seq Set:Make Sort Spacetime
  Stack StdLabels:Array,Bytes,List,String Stream String StringLabels Sys:Immediate64 Type:Id Uchar Unit
  Weak:Make`;

function standard(members: Iterable<readonly [string, Module]>): Module {
  return moduleOf({ members: new Map(members), isStandard: true });
}

const standardModules = lazy((): ReadonlyMap<string, Module> => {
  const entries = TREE.trim()
    .split(/\s+/)
    .map((entry): [string, Module] => {
      const [name = "", ...inner] = entry.split(/[:,]/);
      return [name, standard(inner.map((each) => [each, standard([])]))];
    });
  return new Map([...entries, ["Stdlib", standard(entries)]]);
});

export function standardModule(name: string): Module | undefined {
  return standardModules().get(
    name.replace(/^Stdlib__(.)/, (_, first: string) => first.toUpperCase()),
  );
}

/** The libraries that come with the compiler and still need a dep, by module. */
export const COMPILER_PACKAGES: ReadonlyMap<string, string> = new Map([
  ["Dynlink", "dynlink"],
  ["Runtime_events", "runtime_events"],
  ["Str", "str"],
  ["Thread", "threads"],
  ["Unix", "unix"],
  ["UnixLabels", "unix"],
]);
