/** For a language whose rule set has more kinds than those whose deps deplark edits. */
export interface RelatedRules {
  readonly related: {
    /** Attributes that hold labels in a target of any kind, and so count in the search for cycles. */
    readonly labelAttributes?: readonly string[];
    /** Kinds that never generate a source file. */
    readonly inertKinds?: readonly string[];
    /** Words that mark a kind as a code generator, even if its name ends in `_library`. */
    readonly generatorWords?: readonly string[];
    /** Words that those generators put between the stem of their input and its new ending. */
    readonly outputSuffixes?: readonly string[];
  };
}
