"""The words of the page: hints as its own controls, and the effect of a change."""

from ...domain.hints import Hint, Option, OptionName, Remedy, Suggestion, worded
from ...domain.history.change import Change
from ...domain.wording import count

_CONTROLS: dict[OptionName, str] = {
    "at": "the revision in view",
    "columns": "the choices under Columns",
    "cycle": "the Cycle time field",
    "decimal": "the Decimal mark field",
    "dry_run": "the preview",
    "encoding": "the Encoding field",
    "manual": "the Manual line box",
    "port": "the port option",
    "positions": "positions",
    "precedences": "a file of precedences",
    "proxy": "the proxy option",
    "reason": "the Reason field",
    "prefer": "the answer to the conflicts",
    "rows": "the Rows field",
    "settle": "the choice beside it",
    "sheet": "the Sheet field",
    "skip_rows": "the Leave out field",
    "spread": "the Spread field",
    "stations": "stations",
    "transpose": "the Transpose field",
    "unit": "the Unit field",
    "units": "the Units field",
    "update": "the Update box",
    "url": "the url option",
}
_REMEDIES = {
    Remedy.ADD_PRECEDENCES: (
        "Choose their file under Precedences. If the ids are in working order, More (⋯) in the "
        "Line view can link them so."
    ),
    Remedy.ADD_USER: "Users are added at the command line, and log in to a team's server.",
    Remedy.ALLOW_PROBLEMS: "Tick the box to save it all the same.",
    Remedy.BACK_UP: Remedy.BACK_UP.value,
    Remedy.CHOOSE_COLUMN: "Choose one under Columns.",
    Remedy.CHOOSE_DIRECTION: "under Columns, choose {0} for Predecessors or Successors, or “None”",
    Remedy.CHOOSE_ENCODING: Remedy.CHOOSE_ENCODING.value,
    Remedy.CHOOSE_PRODUCT: "Choose one on the Start page.",
    Remedy.CHOOSE_TARGET: "Open the product that is to take the changes, and merge there.",
    Remedy.CLEAR_PLAN: Remedy.CLEAR_PLAN.value,
    Remedy.COMPARE: "Compare shows how they differ.",
    Remedy.CONVERT_UNIT: "Line settings can convert the times afterwards",
    Remedy.CREATE_PRODUCT: "The Start page makes one.",
    Remedy.CREATE_STORE: "Start the workbench again to create one.",
    Remedy.EDIT_CONSTRAINTS: "Make that change in the Line view",
    Remedy.EDIT_PLAN: "Drag tasks in the Line view",
    Remedy.EDIT_TASK: "Choose another id.",
    Remedy.EXPORT_JSON: Remedy.EXPORT_JSON.value,
    Remedy.FOLLOW_DEMAND: "set the cycle time at the top of the Line view",
    Remedy.GIVE_CYCLE: "Fill in the Cycle time field.",
    Remedy.GO_PARALLEL: "allow parallel positions in Line settings",
    Remedy.IMPORT_AS_ANOTHER: "give another name in the Product field",
    Remedy.LIST_IDS: "the ids in the Product view",
    Remedy.LIST_TASKS: "The Product view lists them.",
    Remedy.MOVE_TASK: "Dragging it there tries it by moving other tasks.",
    Remedy.OMIT_COLUMN: "“None” for {0} under Columns",
    Remedy.OPEN_REVISION: "view revision {0}",
    Remedy.OPTIMIZE: "try Optimise",
    Remedy.READ_LOG: "the History view shows which",
    Remedy.REMOVE_FIXTURE: Remedy.REMOVE_FIXTURE.value,
    Remedy.REPORT_COMPARE: "Compare sets two products side by side.",
    Remedy.REPORT_EARLIER: "For an earlier state, view that revision first.",
    Remedy.SET_CYCLE: "Set one at the top of the Line view.",
    Remedy.SET_SIDES: "Line settings can change that.",
    Remedy.SET_UNIT: "in Line settings",
    Remedy.SPLIT_TASK: Remedy.SPLIT_TASK.value,
    Remedy.UNARCHIVE: "The Start page can bring it back.",
    Remedy.UNLOCK: Remedy.UNLOCK.value,
    Remedy.USE_COLUMNS: "“{1}” for {0} under Columns",
}


def word(text: str) -> str:
    return worded(text, _word_hint)


def _word_hint(hint: Hint) -> str:
    match hint:
        case Option(name, value):
            return f"“{value}” in {_CONTROLS[name]}" if value else _CONTROLS[name]
        case Suggestion(remedy, subjects):
            return _REMEDIES[remedy].format(*subjects)


def spell_effect(change: Change) -> str:
    before, after, moved = change.effect
    if not (before or after):
        return "No stations yet."
    stations = (
        count(after, "station") if before == after and not change.workers else change.line_size
    )
    return f"{stations}; {count(moved, 'task') if moved else 'no task'} moved."
