"""The words of the page. Messages advise commands and options; here they advise its controls."""

import re

from ...domain.history.change import Effect
from ...domain.wording import count

_ADVICE = {
    r" `task list` shows them\.": "",
    r" `new` and `import` make one\.| Put --product NAME before the command.*": "",
    r" Set one with `line set --cycle T`\.": " Set one at the top of the Line view.",
    r" `task edit .*` changes it\.": " Choose another id.",
    r"`unlock .*` frees it\.": "Unlock it first.",
    r"`fixture remove .*` frees them\.": "Remove that fixture first.",
    r"`task move .*` tries it": "Dragging it there tries it",
    r"`plan clear` lets": "Clearing the plan lets",
    r"try `optimize`": "try Optimise",
    r"`line set --sides 2` changes": "Line settings can change",
    r"with `line set --unit U`": "in Line settings",
    r"that `task list` shows": "in the Product view",
    r"`diff \S+ \S+` shows": "Compare shows",
    r"Use --update to apply": "Tick “Update” to apply",
    r"make it another product: `.*`": "import it under another name",
    r"Add --unit": "Choose a unit",
    r"Add --allow-problems to": "Tick the box to",
    r"a number of --stations or --positions": "a number of stations or positions",
    r"add `--at (\d+)`": r"view revision \1",
    r"`line set --unit \w+` converts": "Line settings can convert",
    r"--dry-run": "the preview",
    r"(?:as )?with --column (\S+)=none": r"by choosing “None” for \1",
    r"with --column \S+=HEADER, or by its letter": "under Columns",
    r"Say what they are: --column .*": "Say what they are under Columns.",
    r"Choose with --column, such as .*": "Choose one under Columns.",
    r"(?:add )?--(unit|decimal) (s|min|point|comma)\b": r"choose “\2” in the \1 field",
    r"Try --encoding": "Try",
    r"(?<=\. )--(\w+)(?: [A-Z]+\b)?": r"The \1 field",
    r"--(unit|encoding|sheet|decimal|cycle|sides|precedences|column)\b(?: [A-Z]+\b)?": (
        r"the \1 field"
    ),
}


def reword(message: str) -> str:
    if "`" in message or "--" in message:
        for pattern, advice in _ADVICE.items():
            message = re.sub(pattern, advice, message)
    return message


def spell_effect(effect: Effect) -> str:
    before, after, moved = effect
    if not (before or after):
        return "No stations yet."
    stations = count(after, "station") if before == after else f"Stations {before} → {after}"
    return f"{stations}; {count(moved, 'task') if moved else 'no task'} moved."
