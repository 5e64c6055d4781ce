"""Which models a file has, in columns, rows or sheets, and their demands."""

import re
from collections import Counter
from collections.abc import Collection, Iterator, Mapping, Sequence
from decimal import Decimal
from typing import Any

from ....domain.commands.models import AddModel
from ....domain.errors import RefusedError
from ....domain.events import evolve as fold_events
from ....domain.model.product import Product
from ....domain.model.soundness import contradictions
from ....domain.model.value import VALUE_CLASSES
from ....domain.wording import listing
from ..findings import Findings, Place, quote
from ..meanings import is_none, meaning, mentions, unit_word, without_unit
from ..numbers import Notation, figure
from ..sheets.cells import Cell, Row, checked_text
from ..vocabulary import ALL, OF_DEMAND, fold
from .table import SAMPLE_ROWS, TIMES, Column, Table

_SHARE = re.compile(r" ?[(\[]?(\d[\d.,]* ?%)[)\]]?")
# Headers with these words tell apart other times than those of models.
_NO_MODELS = ("edition", "reading", "station", "labour", "machine", "waiting", *VALUE_CLASSES)
# One model may be called Base or Standard, but two such words are stages of a time study.
_STAGES = ("observed", "normal", "final", "total", "each")


def model_name(column: Column) -> str:
    """`Time Sport (s)` and `Model Sport` → `Sport`, but `Model 2` stays."""
    words = [
        word
        for word in re.split(r"[\s_:]+", without_unit(_SHARE.sub("", column.own)))
        if word.strip("-–")
    ]
    own = [
        word for word in words if len(word) < 3 or not (unit_word(word) or meaning(word) in TIMES)
    ]
    own = own[:-1] if own[1:] and own[-1] in ("s", "min") else own
    bare = [word for word in own if not (mentions(word, "model") and word.isalpha())]
    name = " ".join(own if "".join(bare).isdigit() else bare or own).strip("()[]")
    return name or column.title or column.where


def _key(name: str) -> str:
    words = fold(name).split()
    return "".join(word for word in words if not (words[1:] and mentions(word, "model")))


def named_models(text: str) -> list[str]:
    """Those in a row's cell. None stands for all."""
    return [] if is_none(text) or fold(text) in ALL else re.split(r" ?[,;\n] ?", text)


def are_known(names: Sequence[str], known: Collection[str]) -> bool:
    """Whether each is among the known models, or is called one."""
    keys = {*map(_key, known)}
    return all(_key(name) in keys or re.match(r"(?i)model|varian", name) for name in names)


def are_models(table: Table, columns: Sequence[Column], known: Collection[str]) -> bool:
    """Whether these hold a time for each model. `known` are models that are named elsewhere."""
    keys = {_key(model_name(column)) for column in columns}
    if len(keys) < max(2, len(columns)) or not all(column.title for column in columns):
        return False
    if are_known([*map(model_name, columns)], known) or all(
        mentions(c.title, "model") for c in columns
    ):
        return True
    if demand_rows(table, columns) or all(_SHARE.search(column.own) for column in columns):
        return True
    names = [*map(model_name, columns)]
    if any(mentions(name, *_NO_MODELS) or (len(name) > 2 and meaning(name)) for name in names):
        return False
    if sum(mentions(name, *_STAGES) for name in names) > 1:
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


def _says_demand(text: str) -> bool:
    """`Share` and `Demand per day (units)`, but not `Mix paint`."""
    words = [word for word in fold(text[:80]).split() if word not in OF_DEMAND]
    return (
        bool(words)
        and all(mentions(word, "demand", "model") for word in words)
        and mentions(text, "demand")
    )


def demand_rows(table: Table, columns: Sequence[Column]) -> list[Row]:
    first = min(column.at for column in columns)
    ends = {row.number: row for row in (*table.above[-20:], *table.rows[:20], *table.rows[-20:])}
    return [
        row
        for row in ends.values()
        if any(_says_demand(row.text(at)) for at in range(first))
        if any(re.search(r"\d", row.text(column.at)) for column in columns)
    ]


def demand_columns(table: Table) -> list[Column]:
    return [column for column in table.columns[1:] if _says_demand(column.title)]


def demands_in(table: Table) -> dict[str, tuple[Cell, Place]]:
    """By model, if that is what the table lists: in two columns, or in a row under their names."""
    if table.of_kind("parts", "stock-number"):
        return {}
    counts = demand_columns(table)
    names = [
        column
        for column in table.columns
        if mentions(column.title, "model") and column not in counts
    ]
    if counts and names:
        rows = (
            row
            for row in table.rows
            if row.text(names[0].at) and not mentions(row.text(names[0].at), "total")
        )
        found = [
            (row.text(names[0].at), (row.cell(counts[0].at), table.place(row, counts[0])))
            for row in rows
        ]
        # A task table may repeat each model's demand in all of its rows.
        stated = {(name, each[0]) for name, each in found if each[0] != ""}
        return (
            {name: each for name, each in found if each[0] != ""}
            if len(stated) == len(dict(found))
            else {}
        )
    columns = [
        column
        for column in table.columns[1:]
        if column.title and not mentions(column.title, "total")
    ]
    if not columns or len(table.rows) > 5:
        return {}
    return _under(table, columns)


def _under(table: Table, columns: Sequence[Column]) -> dict[str, tuple[Cell, Place]]:
    rows = demand_rows(table, columns)[:1]
    found = {model_name(c): (row.cell(c.at), table.place(row, c)) for row in rows for c in columns}
    shares = {
        model_name(c): (match[1], Place()) for c in columns if (match := _SHARE.search(c.own))
    }
    return found or {**shares}


def stated_demands(
    table: Table, columns: Sequence[Column], others: Sequence[Table]
) -> dict[str, tuple[Cell, Place]]:
    """`columns` are the models' own, if they have any."""
    own = _under(table, columns) if columns else demands_in(table)
    return own or next(filter(None, map(demands_in, others)), {})


def with_demands(
    names: Sequence[str],
    stated: Mapping[str, tuple[Cell, Place]],
    stored: Product,
    mark: str | None,
    findings: Findings,
) -> Mapping[str, Decimal]:
    by_key = {_key(name): each for name, each in stated.items()}
    if by_key.keys().isdisjoint(map(_key, names)):
        if {*names} == stored.models.keys():
            return stored.models
        findings.note("No demands are given, so the models' are taken as equal.")
        by_key = {_key(name): ("1", Place()) for name in names}
    else:
        for name in (name for name in stated if _key(name) not in map(_key, names)):
            findings.fault(
                stated[name][1], f"There is a demand for model {quote(name)}, but no time."
            )
    notation, product = Notation.of((cell for cell, _ in by_key.values()), mark), Product()
    for name in names:
        cell, place = by_key.get(_key(name), ("", Place()))
        with findings.at(place):
            if not (text := checked_text(cell).removesuffix("%").strip()):
                raise RefusedError(f"Model {quote(name)} has no demand. Write 0 if it has none.")
            is_plain = isinstance(cell, float) or not text[0].isdigit()
            command = AddModel(name, text if is_plain else notation.number(text))
            product = fold_events(product, command.decide(product).events)
    for fault in contradictions(product):
        findings.ask(fault)
    return product.models


def as_stored(name: str, stored: Product) -> str:
    """A model keeps its spelling from one import to the next."""
    return next((model for model in stored.models if _key(model) == _key(name)), name)


def by_model(ticks: Mapping[str, int], models: Collection[str]) -> dict[str, Any]:
    """The commonest as `time`, and the `times` that differ. A model with none skips the task."""
    usual = Counter(filter(None, ticks.values())).most_common(1) or [(0, 0)]
    times = {model: ticks.get(model, 0) for model in models}
    return {
        "time": usual[0][0],
        "times": {m: time for m, time in times.items() if time != usual[0][0]},
    }


def spell_models(models: Mapping[str, Decimal]) -> Iterator[str]:
    if whole := sum(models.values()):
        shares = (f"{name} ({demand / whole:.0%})" for name, demand in models.items())
        yield f"Models: {listing(shares)}."
