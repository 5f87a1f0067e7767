import * as attributes from "./attribute-commands.ts";
import * as comments from "./comment-commands.ts";
import type { FileContext, RuleContext } from "./context.ts";
import * as dicts from "./dict-commands.ts";
import * as files from "./file-commands.ts";
import { fix } from "./fix.ts";
import * as lists from "./list-commands.ts";
import { printFields } from "./print.ts";
import { renameTarget } from "./rename-target.ts";
import { useRepoAdd, useRepoRemove } from "./use-repo.ts";

/** A command runs once for each rule of a target, or once for its file. */
export type Command = {
  readonly usage: string;
  readonly least: number;
  readonly most: number;
  /** Set if the command is there to remove comments, and so may remove a directive. */
  readonly removesDirectives?: true;
} & (
  | { readonly scope: "rule" | "print"; run(context: RuleContext, words: string[]): void }
  | { readonly scope: "file"; run(context: FileContext, words: string[]): void }
);

/** A usage also says how many words the command takes: `[A]` may be left out, and `A...` repeats. */
function takes(usage: string): Pick<Command, "usage" | "least" | "most"> {
  const words = usage.match(/\S+/g) ?? [];
  const least = words.filter((word) => !word.startsWith("[")).length;
  return { usage, least, most: usage.includes("...") ? Infinity : words.length };
}

function onRule(usage: string, run: (context: RuleContext, words: string[]) => void): Command {
  return { ...takes(usage), scope: "rule", run };
}

function prints(usage: string, run: (context: RuleContext, words: string[]) => void): Command {
  return { ...takes(usage), scope: "print", run };
}

function onFile(usage: string, run: (context: FileContext, words: string[]) => void): Command {
  return { ...takes(usage), scope: "file", run };
}

export const COMMANDS: ReadonlyMap<string, Command> = new Map(
  Object.entries<Command>({
    add: onRule("ATTR VALUE...", lists.add),
    remove: onRule("ATTR [VALUE...]", lists.remove),
    move: onRule("FROM TO VALUE...", lists.move),
    replace: onRule("ATTR OLD NEW", lists.replace),
    substitute: onRule("ATTR REGEXP TEMPLATE", lists.substitute),
    set: onRule("ATTR [VALUE...]", attributes.set),
    set_if_absent: onRule("ATTR [VALUE...]", attributes.setIfAbsent),
    set_select: onRule("ATTR [CONDITION] [VALUE]...", dicts.setSelect),
    remove_if_equal: onRule("ATTR VALUE", attributes.removeIfEqual),
    rename: onRule("FROM TO", attributes.renameAttribute),
    copy: onRule("ATTR RULE", attributes.copy),
    copy_no_overwrite: onRule("ATTR RULE", attributes.copyNoOverwrite),
    dict_add: onRule("ATTR KEY:VALUE...", dicts.dictAdd),
    dict_set: onRule("ATTR KEY:VALUE...", dicts.dictSet),
    dict_remove: onRule("ATTR KEY...", dicts.dictRemove),
    dict_replace_if_equal: onRule("ATTR KEY OLD NEW", dicts.dictReplaceIfEqual),
    dict_list_add: onRule("ATTR KEY VALUE...", dicts.dictListAdd),
    new: onFile("KIND NAME [before|after] [RULE]", files.newRule),
    delete: onRule("", files.deleteRule),
    new_load: onFile("MODULE [SYMBOL...]", files.newLoad),
    replace_load: onFile("MODULE [SYMBOL...]", files.replaceLoad),
    substitute_load: onFile("REGEXP TEMPLATE", files.substituteLoad),
    comment: onRule("[ATTR] [VALUE] TEXT", comments.comment),
    remove_comment: {
      ...onRule("[ATTR] [VALUE]", comments.removeComment),
      removesDirectives: true,
    },
    print_comment: prints("[ATTR] [VALUE]", comments.printComment),
    print: prints("[ATTR...]", printFields),
    use_repo_add: onFile("EXTENSION REPO...", useRepoAdd),
    use_repo_remove: onFile("EXTENSION REPO...", useRepoRemove),
    fix: onRule("[FIX...]", fix),
    format: onFile("", files.format),
    // The rest are not buildozer's.
    select_add: onRule("ATTR CONDITION VALUE...", lists.selectAdd),
    select_remove: onRule("ATTR CONDITION VALUE...", lists.selectRemove),
    rename_target: onRule("NAME", renameTarget),
  }),
);
