"""Hints, as the commands and options that follow them."""

from ..domain.hints import Hint, Option, Remedy, Suggestion, worded

_REMEDIES = {
    Remedy.ADD_PRECEDENCES: (
        "--precedences FILE adds them from a file; or, if the ids are in working order, `chain`."
    ),
    Remedy.ADD_USER: "`user add NAME --role ROLE` adds one.",
    Remedy.ALLOW_PROBLEMS: "Add --allow-problems to save it all the same.",
    Remedy.BACK_UP: "`backup` makes a copy of the store without it",
    Remedy.CHOOSE_COLUMN: "Name one with --column {0}=HEADER, or by its letter.",
    Remedy.CHOOSE_DIRECTION: '--column "predecessors={0}", "successors={0}" or predecessors=none',
    Remedy.CHOOSE_ENCODING: "Try --encoding utf-8, cp1252 or cp932.",
    Remedy.CHOOSE_PRODUCT: "Put --product NAME before the command, or write NAME@latest.",
    Remedy.CHOOSE_TARGET: (
        "Put --product before `merge` to name the product that takes the changes."
    ),
    Remedy.CLEAR_PLAN: "After `plan clear`, every edit balances the line from scratch.",
    Remedy.COMPARE: "`diff {0}@latest {1}@latest` shows how they differ.",
    Remedy.CONVERT_UNIT: "`line set --unit {0}` converts the times afterwards",
    Remedy.CREATE_PRODUCT: "`new` and `import` make one.",
    Remedy.CREATE_STORE: "`import`, `new` and `demo` create one; --store names another.",
    Remedy.EDIT_CONSTRAINTS: "`line show` lists the product's, and the `{0}` command changes them",
    Remedy.EDIT_PLAN: "Move tasks with `task move`",
    Remedy.EDIT_TASK: "`task edit {0}` changes it.",
    Remedy.EXPORT_JSON: "what `export --format json` writes",
    Remedy.FOLLOW_DEMAND: "run `line set --demand {0}`",
    Remedy.GIVE_CYCLE: "Add --cycle T, or --minimize cycle with --stations N.",
    Remedy.GO_PARALLEL: "allow parallel positions with `line set --parallel`",
    Remedy.IMPORT_AS_ANOTHER: "make it another product: `linewright --product NAME import FILE`",
    Remedy.LIST_IDS: "the ids that `task list` shows",
    Remedy.LIST_TASKS: "`task list` shows them.",
    Remedy.MOVE_TASK: "`task move {0} {1}` tries it by moving other tasks.",
    Remedy.OMIT_COLUMN: "--column {0}=none",
    Remedy.OPEN_REVISION: "add `--at {0}`",
    Remedy.OPTIMIZE: "try `optimize`",
    Remedy.READ_LOG: "`log` shows which",
    Remedy.REMOVE_FIXTURE: "`fixture remove {0}` frees them.",
    Remedy.REPORT_COMPARE: "`report compare` sets two products side by side.",
    Remedy.REPORT_EARLIER: "For an earlier state, give --at a revision, a version or a date.",
    Remedy.SET_CYCLE: "Set one with `line set --cycle T`.",
    Remedy.SET_SIDES: "`line set --sides 2` changes that.",
    Remedy.SET_UNIT: "with `line set --unit U`",
    Remedy.SPLIT_TASK: "split the work with `task split {0} T`",
    Remedy.UNARCHIVE: "`product unarchive {0}` brings it back.",
    Remedy.UNLOCK: "`unlock {0}` frees it.",
    Remedy.USE_COLUMNS: '--column "{0}={1}"',
}


def word(text: str) -> str:
    return worded(text, _word_hint)


def _word_hint(hint: Hint) -> str:
    match hint:
        case Option(name, value):
            flag = "--column" if name == "columns" else f"--{name.replace('_', '-')}"
            return f"{flag} {value}" if value else flag
        case Suggestion(remedy, subjects):
            return _REMEDIES[remedy].format(*subjects)
