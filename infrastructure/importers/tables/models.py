"""Which models a file has, in columns, rows or sheets."""

import re
from collections import Counter
from collections.abc import Collection, Iterable, Mapping, Sequence
from functools import lru_cache
from typing import Any

from ....domain.model.product import Product
from ....domain.model.value import VALUE_CLASSES
from ..meanings import is_none, meaning, mentions, unit_word, without_unit
from ..numbers import figure
from ..sheets.cells import Row
from ..vocabulary import ALL, OF_DEMAND, fold
from .table import SAMPLE_ROWS, TIMES, Column, Table, is_number

SHARE = re.compile(r" ?[(\[]?(\d[\d.,]* ?%)[)\]]?")
# Headers with these words tell apart other times than those of models.
_NO_MODELS = ("edition", "reading", "station", "labour", "machine", "waiting", *VALUE_CLASSES)
_STAGES = ("observed", "normal", "final", "total", "each")


def model_name(column: Column) -> str:
    """`Time Sport (s)` and `Model Sport` → `Sport`, but `Model 2` stays."""
    words = [
        word
        for word in re.split(r"[\s_:]+", without_unit(SHARE.sub("", column.own)))
        if word.strip("-–")
    ]
    own = [
        word for word in words if len(word) < 3 or not (unit_word(word) or meaning(word) in TIMES)
    ]
    own = own[:-1] if own[1:] and own[-1] in ("s", "min") else own
    bare = [word for word in own if not (mentions(word, "model") and word.isalpha())]
    name = " ".join(own if "".join(bare).isdigit() else bare or own).strip("()[]")
    return name or column.title or column.where


@lru_cache(maxsize=1024)
def model_key(name: str) -> str:
    """What the spellings of one model share: `Model A` is `a`, but `GT+` is not `GT`."""
    words = fold(re.sub(r"(?<=\d)[.,](?=\d)", " point ", name.replace("+", " plus "))).split()
    return "".join(word for word in words if not (words[1:] and mentions(word, "model"))) or name


def named_models(text: str) -> list[str]:
    """Those in a row's cell. None stands for all."""
    return [] if is_none(text) or fold(text) in ALL else re.split(r" ?[,;\n] ?", text)


def are_known(names: Sequence[str], known: Collection[str]) -> bool:
    """Whether each is among the known models, or is called one."""
    keys = {*map(model_key, known)}
    return all(model_key(name) in keys or re.match(r"(?i)model|varian", name) for name in names)


def are_stages(names: Iterable[str]) -> bool:
    """One model may be called Base or Standard, but two such words are stages of a time study."""
    return sum(mentions(name, *_STAGES) for name in names) > 1


def are_models(table: Table, columns: Sequence[Column], known: Collection[str]) -> bool:
    """Whether these hold a time for each model. `known` are models that are named elsewhere."""
    keys = {model_key(model_name(column)) for column in columns}
    if len(keys) < max(2, len(columns)) or not all(column.title for column in columns):
        return False
    names = [*map(model_name, columns)]
    if are_known(names, known) or all(mentions(column.title, "model") for column in columns):
        return True
    if demand_rows(table, columns) or all(SHARE.search(column.own) for column in columns):
        return True
    if any(mentions(name, *_NO_MODELS) or (len(name) > 2 and meaning(name)) for name in names):
        return False
    if are_stages(names):
        return False
    # Models share much of their work, so in many rows their times are the same.
    filled = (
        [f for c in columns if (f := figure(row.cell(c.at)))] for row in table.rows[:SAMPLE_ROWS]
    )
    rows = [figures for figures in filled if len(figures) > 1]
    same = sum(len(set(figures)) == 1 for figures in rows)
    is_list = len(rows) >= len(columns)
    return (
        is_list and same >= max(2, 0.2 * len(rows)) and len({column.stem for column in columns}) > 1
    )


def says_demand(text: str) -> bool:
    """`Share` and `Demand per day (units)`, but not `Mix paint`."""
    words = [word for word in fold(text[:80]).split() if word not in OF_DEMAND]
    return (
        bool(words)
        and all(mentions(word, "demand", "model") for word in words)
        and mentions(text, "demand")
    )


def demand_rows(table: Table, columns: Sequence[Column]) -> list[Row]:
    """The rows that give the demands under the models' columns."""
    first = min(column.at for column in columns)

    def is_task(row: Row) -> bool:
        """One may be called Mix: it has an id, or else stands among the others."""
        labels = [row.text(at) for at in range(first)]
        if row in table.above:
            return False
        if any(is_number(text) for text in labels[:1]):
            return True
        return "mix" in map(fold, labels) and row not in (table.rows[0], table.rows[-1])

    ends = {row.number: row for row in (*table.above[-20:], *table.rows[:20], *table.rows[-20:])}
    return [
        row
        for row in ends.values()
        if any(says_demand(row.text(at)) for at in range(first))
        if any(re.search(r"\d", row.text(column.at)) for column in columns) and not is_task(row)
    ]


def stored_spelling(name: str, stored: Product) -> str:
    """A model keeps its spelling from one import to the next."""
    if name in stored.models:
        return name
    return next((model for model in stored.models if model_key(model) == model_key(name)), name)


def by_model(ticks: Mapping[str, int], models: Collection[str]) -> dict[str, Any]:
    """The commonest as `time`, and the `times` that differ. A model with none skips the task."""
    usual = Counter(filter(None, ticks.values())).most_common(1) or [(0, 0)]
    times = {model: ticks.get(model, 0) for model in models}
    return {
        "time": usual[0][0],
        "times": {m: time for m, time in times.items() if time != usual[0][0]},
    }
