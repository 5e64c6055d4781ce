"""The table of the stored format, against the frozen samples and against the classes."""

import runpy
import shutil
import zlib
from copy import deepcopy
from inspect import signature
from typing import NamedTuple, get_args

import pytest
from attrs import field, frozen

from linewright.domain.events import EVENT_TYPES
from linewright.domain.history.change import Kind
from linewright.domain.model.task import Side
from linewright.domain.model.times import TICKS
from linewright.infrastructure.store import codec, format, forms
from linewright.infrastructure.store.forms import TEXT, WHOLE, Record, later, many
from tests.builders import DATA
from tests.stores import SNAPSHOTS, execute, rows


@pytest.mark.parametrize("sample", sorted((DATA / "stores").glob("*.db")), ids=lambda p: p.stem)
def test_every_row_of_a_sample_is_written_again_byte_for_byte(sample, tmp_path):
    copy = shutil.copy(sample, tmp_path)
    stored = [data for *_, data in rows(copy)]
    assert stored
    assert [codec.encode_change(codec.decode_change(data))[1] for data in stored] == stored
    for _, revision, _, data in execute(copy, f"SELECT * FROM {SNAPSHOTS}"):
        again = codec.encode_snapshot(codec.decode_snapshot(revision, data))
        assert zlib.decompress(again) == zlib.decompress(data)


def test_every_event_has_a_row_under_its_name():
    table = {name: record.kind for name, record in format.EVENTS.items()}
    assert table == {kind.name: kind for kind in EVENT_TYPES}


def test_every_field_of_every_stored_class_is_in_the_table(monkeypatch):
    records = []

    def noted(kind, /, **stored):
        records.append(Record(kind, **stored))
        return records[-1]

    monkeypatch.setattr(forms, "Record", noted)
    runpy.run_path(format.__file__, run_name=format.__name__)
    assert len(records) > len(EVENT_TYPES)
    for record in records:
        assert set(record.stored) == set(signature(record.kind).parameters), record.kind


def test_every_choice_can_be_stored():
    assert set(format.KINDS) == set(get_args(Kind))
    for stored, words in ((format.SIDE, get_args(Side)), (format.UNIT, TICKS)):
        assert [stored.read(stored.write(word)) for word in words] == list(words)


class GrownStation(NamedTuple):
    position: int
    side: str = ""
    worker: int = 0


@frozen
class GrownTask:
    id: str
    needs: tuple[str, ...] = field(factory=tuple)


def station(**added):
    return Record(GrownStation, position=WHOLE, side=TEXT, **added).as_array()


def task(**added):
    return Record(GrownTask, id=TEXT, **added).as_object()


@pytest.mark.parametrize(
    ("stored", "value", "plain"),
    [
        (station(), GrownStation(3, "L"), [3, "L"]),
        (station(worker=later(WHOLE)), GrownStation(3, "L"), [3, "L"]),
        (station(worker=later(WHOLE)), GrownStation(3, "L", 2), [3, "L", {"worker": 2}]),
        (task(), GrownTask("a"), {"id": "a"}),
        (task(needs=later(many(TEXT))), GrownTask("a"), {"id": "a"}),
        (task(needs=later(many(TEXT))), GrownTask("a", ("jig",)), {"id": "a", "needs": ["jig"]}),
    ],
)
def test_a_new_field_changes_only_the_values_that_use_it(stored, value, plain):
    assert stored.write(value) == plain
    assert stored.read(deepcopy(plain)) == value


@pytest.mark.parametrize(
    ("stored", "value", "plain"),
    [
        (station(), GrownStation(3, "L", 2), [3, "L", {"worker": 2}]),
        (task(), GrownTask("a", ("jig",)), {"id": "a", "needs": ["jig"]}),
    ],
)
def test_a_field_that_the_table_lacks_is_neither_dropped_nor_skipped(stored, value, plain):
    with pytest.raises(TypeError, match=r"no place for Grown\w+\.(worker|needs)"):
        stored.write(value)
    with pytest.raises(KeyError, match=r"worker|needs"):
        stored.read(deepcopy(plain))
