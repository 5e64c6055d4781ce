"""Rewriting the cells of an xlsx file that calamine would lose or choke on.

Patterns stand in for an XML parser, which would take longer than calamine's whole read.
"""

import re
from collections.abc import Iterable, Iterator, Mapping
from functools import partial
from itertools import pairwise
from xml.etree.ElementTree import fromstring

from ....domain.errors import RefusedError
from ....domain.wording import listing
from ..findings import quote
from ..limits import MAX_BYTES, MAX_ROWS, too_large
from .cells import UNCALCULATED, Corner, column_index, letter
from .survey import Survey, check_extent, fits

_CELL = re.compile(rb"<c( [^<>]*[^<>/]|)>([^<]*(?:<(?!/?c[ >])[^<]*)*)</c>")
_ADDRESS = re.compile(rb'<c [^<>]*?\br="([A-Z]{1,3})(\d{1,9})"[^<>]*(?<!/)>')
_FAR_ADDRESS = re.compile(rb' r="(?:[A-Z]{2}|[A-Z]\d{6})')
_VALUE = re.compile(rb"<v>([^<]+)</v>")
_MOST_STRAYS = 20


def prepare(parts: Mapping[str, bytes]) -> tuple[dict[str, bytes], dict[str, Survey]]:
    """The parts to hand to calamine, and each sheet's survey."""
    mended, surveys = dict(parts), {}
    # Programs that cannot calculate save 0 for every formula, and ask for this.
    uncalculated = bool(re.search(rb'fullCalcOnLoad="(1|true)"', parts["xl/workbook.xml"]))
    widths = _padded_styles(parts.get("xl/styles.xml"))
    texts = [len(text) for text in parts.get("xl/sharedStrings.xml", b"").split(b"</si>")]
    for name, path in _sheet_paths(parts):
        survey = surveys[name] = Survey()
        xml = _without_prefix(parts[path])
        try:
            _check_size(name, xml, texts)
            xml = _without_strays(name, xml, survey)
        except RefusedError as error:
            survey.refusal = error
            continue
        if b"<f>" in xml or b"<f " in xml or b't="e"' in xml or widths:
            xml = _CELL.sub(partial(_as_shown, uncalculated, widths, survey), xml)
        if hidden := len(re.findall(rb'<row [^<>]*hidden="(?:1|true)"[^<>/]*>', xml)):
            survey.notes.append(
                f"Hidden rows are read like the others: {hidden:,} in {quote(name)}."
            )
        mended[path] = xml
    return mended, surveys


def _sheet_paths(parts: Mapping[str, bytes]) -> Iterator[tuple[str, str]]:
    links = fromstring(parts["xl/_rels/workbook.xml.rels"])
    targets = {link.get("Id"): link.get("Target", "") for link in links}
    paths = {path.lower(): path for path in parts}
    for sheet in fromstring(parts["xl/workbook.xml"]).iterfind(".//{*}sheet"):
        link = next(value for key, value in sheet.items() if key.endswith("}id"))
        if target := targets.get(link, "").lstrip("/").removeprefix("xl/"):
            yield sheet.attrib["name"], paths[f"xl/{target}".lower()]


def _without_prefix(xml: bytes) -> bytes:
    """.NET writes `<x:c>` where others write `<c>`."""
    if not (root := re.search(rb"<(\w+:)worksheet\b", xml[:2000])):
        return xml
    return xml.replace(b"<" + root[1], b"<").replace(b"</" + root[1], b"</")


def _check_size(name: str, xml: bytes, texts: list[int]) -> None:
    if xml.count(b"</c></row>") > MAX_ROWS:
        raise too_large(f"Sheet {quote(name)} has too many rows")
    # A text is stored once, however many cells show it.
    if max(texts) * xml.count(b't="s"') > MAX_BYTES:
        shown = re.finditer(rb't="s"[^<>]*>\s*<v>(\d+)', xml)
        if sum(texts[int(cell[1])] for cell in shown) > 2 * MAX_BYTES:
            raise too_large(f"Sheet {quote(name)} has too much text")


def _without_strays(name: str, xml: bytes, survey: Survey) -> bytes:
    """Drop a few cells that stand so far from the rest that the sheet would not fit in memory."""
    if not _FAR_ADDRESS.search(xml):
        return xml
    letters, numbers = set(), set()
    for cell in _ADDRESS.finditer(xml):
        letters.add(cell[1])
        numbers.add(cell[2])
    rows = sorted(int(number) - 1 for number in numbers)
    columns = sorted(column_index(each.decode()) for each in letters)
    if not rows or fits(last := (rows[-1], columns[-1])):
        return xml
    near = _before_gap(rows, 1000), _before_gap(columns, 100)
    if not fits(near):
        check_extent(name, last)
    strays: list[str] = []

    def keep_near(cell: re.Match[bytes]) -> bytes:
        row, column = _corner(cell[0]) or near
        if row <= near[0] and column <= near[1]:
            return cell[0]
        strays.append(f"{letter(column)}{row + 1}")
        return b""

    xml = _CELL.sub(keep_near, xml)
    if len(strays) > _MOST_STRAYS:
        check_extent(name, last)
    survey.notes.append(f"Cells far outside the table are not read: {listing(strays)}.")
    return re.sub(rb"<dimension [^<>]*/>", b"", xml)


def _corner(cell: bytes) -> Corner | None:
    address = _ADDRESS.match(cell)
    return (int(address[2]) - 1, column_index(address[1].decode())) if address else None


def _before_gap(indices: list[int], gap: int) -> int:
    return next((a for a, b in pairwise(indices) if b - a > gap), indices[-1])


def _padded_styles(styles: bytes | None) -> dict[bytes, int]:
    """The styles that show 7 as 007, each with its number of digits."""
    if not styles:
        return {}
    root = fromstring(styles)
    codes = {
        each.get("numFmtId"): each.get("formatCode", "") for each in root.iterfind(".//{*}numFmt")
    }
    used: Iterable[str] = (
        codes.get(xf.get("numFmtId"), "") for xf in root.iterfind("{*}cellXfs/*")
    )
    return {b"%d" % at: len(code) for at, code in enumerate(used) if re.fullmatch("0{2,20}", code)}


def _as_shown(
    uncalculated: bool, widths: Mapping[bytes, int], survey: Survey, cell: re.Match[bytes]
) -> bytes:
    attributes, content = cell.groups()
    formula = b"<f" in content
    if not (formula or widths or b't="e"' in attributes):
        return cell[0]
    found = dict(re.findall(rb'(\w+)="([^"]*)"', attributes))
    kind, value = found.get(b"t", b"n"), match[1] if (match := _VALUE.search(content)) else b""
    if kind == b"e":
        shown = value or b"#VALUE!"
    elif formula and kind == b"n" and (not value or (uncalculated and value == b"0")):
        shown = UNCALCULATED.encode()
    elif kind == b"n" and value.isdigit() and found.get(b"s") in widths:
        shown = value.zfill(widths[found[b"s"]])
    else:
        return cell[0]
    if shown.startswith(b"#") and (corner := _corner(cell[0])):
        survey.errors[corner] = shown.decode()
    address = b' r="%s"' % found[b"r"] if b"r" in found else b""
    return b'<c%s t="str"><v>%s</v></c>' % (address, shown)
