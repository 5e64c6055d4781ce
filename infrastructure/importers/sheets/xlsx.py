"""Looking over the sheets of an xlsx file, and cutting out the cells that calamine cannot take."""

import re
from collections.abc import Iterator, Mapping
from functools import cache
from xml.etree.ElementTree import fromstring
from xml.parsers.expat import ParserCreate

from ..findings import quote
from ..limits import MAX_BYTES, MAX_ROWS, too_large
from .cells import UNCALCULATED, column_index, letter
from .survey import Survey, padded_styles

# Over 420,000 cells the parser takes 1.2 s, calamine's whole read 0.4 s and these patterns 0.15 s.
# So they pick the sheets that are worth parsing. They extract nothing, and any doubt is a match.
_WORTH_PARSING = (
    rb"<\w+:worksheet",
    # A cell that is not plainly within 13 × 149,999 or 26 × 69,999, which are within the limits.
    rb'<c(?! r="(?:[A-M](?:1[0-4]|\d)\d{0,4}|[N-Z][1-6]?\d{1,4})")[\s/>]',
    rb"<f[\s/>][^<]*+(?:</f>)?+(?!<v>[^<])",
    rb"""=\s*["']e["']""",
    rb"""hidden\s*=\s*["'][1t]""",
)
_CELL_END = re.compile(rb"</(?:\w+:)?c\s*>")


class Package:
    """The parts of the zip archive."""

    def __init__(self, parts: Mapping[str, bytes]) -> None:
        self._parts = parts
        self._paths = dict(_sheet_paths(parts))
        # Programs that cannot calculate save 0 for every formula, and ask for this.
        options = fromstring(parts["xl/workbook.xml"]).iterfind("{*}calcPr")
        self.uncalculated = any(each.get("fullCalcOnLoad") in ("1", "true") for each in options)
        styles = fromstring(parts.get("xl/styles.xml") or "<none/>")
        codes = {
            f.get("numFmtId"): f.get("formatCode", "") for f in styles.iterfind(".//{*}numFmt")
        }
        used = (codes.get(xf.get("numFmtId"), "") for xf in styles.iterfind("{*}cellXfs/*"))
        self.digits = {str(style): digits for style, digits in padded_styles(used).items()}
        # Only an upper bound on each text's size, to be had without parsing them all twice.
        texts = re.split(rb"</(?:\w+:)?si>|<(?:\w+:)?si/>", parts.get("xl/sharedStrings.xml", b""))
        self.text_sizes = [*map(len, texts)]

    def survey(self, name: str) -> tuple[Survey, dict[str, bytes] | None]:
        """With the parts to hand to calamine, unless the file serves as it is."""
        survey, xml = Survey(name), self._parts[self._paths[name]]
        if xml.count(b"</c></row>") > MAX_ROWS:
            raise too_large(f"Sheet {quote(name)} has too many rows")
        # A text is stored once, however many cells show it.
        weigh_texts = max(self.text_sizes) * (xml.count(b'"s"') + xml.count(b"'s'")) > MAX_BYTES
        if not (
            weigh_texts
            or (self.uncalculated and b"<f" in xml)
            or any(re.search(rf"""s\s*=\s*["']{style}\b""".encode(), xml) for style in self.digits)
            or any(re.search(pattern, xml) for pattern in _WORTH_PARSING)
        ):
            return survey, None
        parser = _XlsxParser(self, survey, weigh_texts)
        parser.expat.Parse(xml, True)
        if parser.text_size > 2 * MAX_BYTES:
            raise too_large(f"Sheet {quote(name)} has too much text")
        if not (unwanted := sorted({*parser.failed, *survey.find_strays()})):
            return survey, None
        pieces, end = [], 0
        for at in unwanted:
            start = parser.offsets[at]
            address = f"{letter(survey.columns[at])}{survey.rows[at] + 1}"
            pieces += [xml[end:start], f'<c r="{address}"/>'.encode()]
            end = next(_CELL_END.finditer(xml, start)).end()
        return survey, {**self._parts, self._paths[name]: b"".join([*pieces, xml[end:]])}


def _sheet_paths(parts: Mapping[str, bytes]) -> Iterator[tuple[str, str]]:
    links = fromstring(parts["xl/_rels/workbook.xml.rels"])
    targets = {link.get("Id"): link.get("Target", "") for link in links}
    paths = {path.lower(): path for path in parts}
    for sheet in fromstring(parts["xl/workbook.xml"]).iterfind(".//{*}sheet"):
        link = next(value for key, value in sheet.items() if key.endswith("}id"))
        if target := targets.get(link, "").lstrip("/").removeprefix("xl/"):
            yield sheet.attrib["name"], paths[f"xl/{target}".lower()]


class _XlsxParser:
    """Listens for a cell's text and its end only where they matter, as each call takes time."""

    def __init__(self, package: Package, survey: Survey, weigh_texts: bool) -> None:
        self.expat = ParserCreate()
        self.expat.StartElementHandler = self._enter
        self.offsets: list[int] = []
        """Where in the XML each of the survey's values begins."""
        self.failed: list[int] = []
        self.text_size = 0
        self._package, self._survey = package, survey
        self._kinds_to_read = ("e", "s") if weigh_texts else ("e",)
        self._column_index = cache(column_index)
        self._row = self._column = self._start = -1
        self._cell: dict[str, str] | None = None
        self._kind, self._text = "", list[str]()

    def _enter(self, tag: str, attributes: dict[str, str]) -> None:
        tag = tag.rpartition(":")[2]  # .NET writes `<x:c>` where others write `<c>`.
        if tag == "c":
            self._cell, self._start = attributes, self.expat.CurrentByteIndex
            self._column += 1
            if address := attributes.get("r"):
                letters = address.rstrip("0123456789")
                self._row = int(address[len(letters) :]) - 1
                self._column = self._column_index(letters)
        elif tag == "row":
            self._row, self._column = int(attributes.get("r", self._row + 2)) - 1, -1
            if attributes.get("hidden") in ("1", "true"):
                self._survey.hidden_rows.add(self._row)
        elif self._cell is not None:
            if tag in ("f", "v", "is"):
                self._enter_value(self._cell, is_formula=tag == "f")
            self._cell = None
        if tag == "v" and self.expat.EndElementHandler:
            self.expat.CharacterDataHandler = self._text.append

    def _enter_value(self, cell: dict[str, str], is_formula: bool) -> None:
        self._kind = cell.get("t", "n")
        self.offsets.append(self._start)
        self._survey.rows.append(self._row)
        self._survey.columns.append(self._column)
        if digits := self._package.digits.get(cell.get("s", "0")):
            self._survey.padded.append((self._row, self._column, digits))
        if self._kind in self._kinds_to_read or (is_formula and self._kind == "n"):
            self.expat.EndElementHandler = self._leave

    def _leave(self, tag: str) -> None:
        if tag.rpartition(":")[2] != "c":
            return
        self.expat.EndElementHandler = self.expat.CharacterDataHandler = None
        value, self._text = "".join(self._text).strip(), []
        if self._kind == "s":
            self.text_size += self._package.text_sizes[int(value or 0)]
        elif self._kind == "e" or not value or (self._package.uncalculated and value == "0"):
            shown = (value or "#VALUE!") if self._kind == "e" else UNCALCULATED
            self._survey.errors[self._row, self._column] = shown
            self.failed.append(len(self.offsets) - 1)
