"""Looking over an ods file, in which one cell can stand for millions of repeats."""

from xml.parsers.expat import ParserCreate

from .cells import UNCALCULATED
from .survey import Survey, check_extent

_CELLS = ("table:table-cell", "table:covered-table-cell")


def survey(content: bytes) -> dict[str, Survey]:
    walk = _Walk()
    parser = ParserCreate()
    parser.StartElementHandler = walk.enter
    parser.Parse(content, True)
    return walk.surveys


class _Walk:
    def __init__(self) -> None:
        self.surveys: dict[str, Survey] = {}
        self.sheet = ""
        self.row = self.next_row = self.column = self.width = 0

    def enter(self, tag: str, attributes: dict[str, str]) -> None:
        if tag in _CELLS:
            self._cell(attributes)
        elif tag == "table:table-row":
            self.row, self.column = self.next_row, 0
            self.next_row += int(attributes.get("table:number-rows-repeated", 1))
        elif tag == "table:table":
            self.sheet = attributes.get("table:name", "")
            self.surveys[self.sheet] = Survey()
            self.next_row = self.width = 0

    def _cell(self, attributes: dict[str, str]) -> None:
        here, found = (self.row, self.column), self.surveys[self.sheet]
        self.column += int(attributes.get("table:number-columns-repeated", 1))
        has_value, has_formula = "office:value-type" in attributes, "table:formula" in attributes
        if not (has_value or has_formula):
            return
        self.width = max(self.width, self.column)
        check_extent(self.sheet, (self.next_row - 1, self.width - 1))
        if attributes.get("calcext:value-type") == "error":
            found.errors[here] = "#ERROR!"
        elif not has_value and not self._is_empty_text(attributes):
            found.errors[here] = UNCALCULATED
        if "table:number-rows-spanned" in attributes:
            rows = int(attributes["table:number-rows-spanned"])
            columns = int(attributes.get("table:number-columns-spanned", 1))
            found.merged.append((here, (here[0] + rows - 1, here[1] + columns - 1)))

    @staticmethod
    def _is_empty_text(attributes: dict[str, str]) -> bool:
        """LibreOffice gives no type to a formula whose result is the empty text."""
        return '""' in attributes["table:formula"]
