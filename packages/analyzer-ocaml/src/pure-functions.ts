/** What is known of a function or a functor. */
export interface Callee {
  /** How many arguments without a label it takes before it runs. */
  readonly arity: number;
  readonly labels?: readonly string[];
  /** Whether running it does no more than build a value. */
  readonly isPure: () => boolean;
  /** If it calls its first argument, with how many arguments. */
  readonly callback?: number;
}

/** By arity. `name/2` calls its first argument with two arguments, and is as pure as that is. */
const BY_ARITY = [
  `ref ! not fst snd succ pred abs abs_float ignore lnot ~- ~-. ~+ ~+. float truncate ceil floor
   float_of_int int_of_float char_of_int int_of_char string_of_int string_of_float string_of_bool
   sqrt exp log log10 sin cos tan asin acos atan
   Array.{length,of_list,to_list,copy,concat} Atomic.make Buffer.create Char.{chr,code}
   Bytes.{create,length,of_string,to_string} Fun.id Hashtbl.{create,length,hash}
   Int32.{of_int,to_int} Int64.{of_int,to_int} List.{length,rev,concat,flatten,split}
   Option.{some,is_some,is_none} Queue.{create,length} Stack.{create,length}
   String.{length,trim,escaped,uppercase_ascii,lowercase_ascii,capitalize_ascii}
   Hashtbl.Make Map.Make Set.Make Weak.Make`,
  `+ - * / +. -. *. /. ** @ ^ = <> < > <= >= == != && || mod land lor lxor lsl lsr asr
   min max compare atan2 Array.{make,append,map/1} Bytes.make
   List.{append,cons,mem,combine,map/1,mapi/2,rev_map/1,filter/1,filter_map/1,concat_map/1}
   List.{exists/1,for_all/1,sort/2} Option.map/1 String.{make,concat,split_on_char,equal,compare}`,
  `Array.{make_matrix,sub,fold_left/2} List.{fold_left/2,fold_right/2} String.sub`,
];

function namesIn(word: string): string[] {
  const [, module, members] = /^(\w+)\.\{(.*)\}$/.exec(word) ?? [];
  return members?.split(",").map((member) => `${module}.${member}`) ?? [word];
}

/** The functions and functors of the standard library that only build a value. */
export const PURE_FUNCTIONS: ReadonlyMap<string, Callee> = new Map(
  BY_ARITY.flatMap((words, index) =>
    words
      .split(/\s+/)
      .flatMap(namesIn)
      .map((word): [string, Callee] => {
        const [, name = word, count] = /^(.+)\/(\d)$/.exec(word) ?? [];
        const callback = count === undefined ? undefined : Number(count);
        return [name, { arity: index + 1, isPure: () => true, callback }];
      }),
  ),
);
