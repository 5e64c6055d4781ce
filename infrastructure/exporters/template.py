"""A blank workbook to fill in and import."""

from io import BytesIO
from pathlib import Path
from textwrap import wrap
from typing import Any, NamedTuple

from ...domain.errors import RefusedError
from ..importers.intake import TEMPLATE_EXAMPLE
from ..replacing import explaining
from .output import write_file


class _Heading(NamedTuple):
    title: str
    width: int
    example: str | int
    note: str
    """Excel shows up to 255 characters beside the selected cell."""


_HEADINGS = (
    _Heading("Id", 10, "10", "A number or a code, such as 10 or A-7. Keep it from week to week."),
    _Heading("Name", 36, TEMPLATE_EXAMPLE, "What the worker does, in a few words."),
    _Heading(
        "Time (s)",
        11,
        24,
        "Required. The worker's time for one unit. For minutes, change the header to Time (min).",
    ),
    _Heading(
        "Predecessors",
        18,
        "",
        "The ids of the tasks that must be finished first, such as 10, 20. Blank if there are "
        "none. Without them, a balance may put the tasks in any order.",
    ),
    _Heading(
        "Side",
        8,
        "",
        "Only for a two-sided line: L for left, R for right, E for either, B for both at once.",
    ),
    _Heading(
        "Station",
        10,
        "",
        "Where the task is done today, such as 3 or 3-L. Give it for every task, or for none.",
    ),
    _Heading("Parts", 30, "", "What is fitted, as in 2 x Bolt (B-8); Washer."),
    _Heading("Description", 44, "", "Instructions for the task's card."),
)
_ADVICE = (
    "Give each task a row on the sheet Tasks. Type over the example, or delete its row.",
    "Only the time is required. Leave the other columns blank, or delete them, if you wish.",
    "Save the workbook and import it. Import it again as an update whenever it changes.",
)
_NOTE_WIDTH = 90


def template_workbook() -> bytes:
    from xlsxwriter import Workbook

    file = BytesIO()
    with Workbook(file, {"in_memory": True}) as workbook:
        _add_tasks(workbook)
        _add_notes(workbook)
    return file.getvalue()


def write_template(path: str | Path) -> None:
    """Write a blank workbook to fill in and import. The file must not exist yet."""
    path = Path(path)
    if path.suffix.lower() not in ("", ".xlsx"):
        raise RefusedError(f"The template is an Excel workbook. Name it {path.stem}.xlsx.")
    # The likeliest file of that name is the template itself, filled in.
    with explaining(path):
        is_taken = path.is_file() and path.stat().st_size
    if is_taken:
        raise RefusedError(f"{path} exists, and a template overwrites nothing. Name another file.")
    write_file(path, template_workbook())


def _add_tasks(workbook: Any) -> None:
    sheet = workbook.add_worksheet("Tasks")
    for at, (title, width, example, note) in enumerate(_HEADINGS):
        # As text, a column keeps a newly typed 007 or 2,3 from being made a number.
        style = {"num_format": "@", "align": "left", "indent": 1}
        style = style if isinstance(example, str) else {"align": "right"}
        sheet.set_column(at, at, width, workbook.add_format(style))
        heading = style | {"bold": True, "bg_color": "#E7ECF2", "bottom": 1}
        sheet.write_string(0, at, title, workbook.add_format(heading))
        if example:
            sheet.write(1, at, example)
        prompt = {"validate": "any", "input_title": title, "input_message": note}
        sheet.data_validation(0, at, 1, at, prompt)
    sheet.freeze_panes(1, 0)
    sheet.repeat_rows(0)
    sheet.set_landscape()
    sheet.fit_to_pages(1, 0)
    sheet.ignore_errors({"number_stored_as_text": "A1:XFD1048576"})


def _add_notes(workbook: Any) -> None:
    sheet = workbook.add_worksheet("Notes")
    bold = workbook.add_format({"bold": True})
    sheet.set_column(0, 0, _NOTE_WIDTH + 5)
    sheet.write_string(0, 0, "How to fill this in", bold)
    sheet.write_column(1, 0, _ADVICE)
    row = len(_ADVICE) + 2
    for heading in _HEADINGS:
        # A row for each line, since LibreOffice does not fit a row to its wrapped text.
        lines = wrap(heading.note, _NOTE_WIDTH)
        sheet.write_string(row, 0, f"Under {heading.title}", bold)
        sheet.write_column(row + 1, 0, lines)
        row += len(lines) + 2
    sheet.hide_gridlines(2)
    sheet.fit_to_pages(1, 0)
