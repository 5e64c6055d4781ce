"""Keeping right-to-left text in order in pages that run from left to right.

It is done to the finished page, so that no template can forget it, and no field's value is touched.
"""

import re
from html import unescape
from typing import Any

from jinja2 import Template
from markupsafe import escape

from ..domain.text import RIGHT_TO_LEFT, has_right_to_left, runs_right_to_left

# These elements cannot hold <bdi>. Charts isolate their own labels.
_MARKUP_OR_TEXT = re.compile(
    r"<(svg|style|script|title|textarea|option)\b.*?</\1>|<[^>]*>|(?P<text>[^<\n·]+)", re.S
)
_WORD = r'[^\s,;:"()→]*[^\s,;:"()→.]'
# In one of our sentences, a name ends at its closing quote, or else at our next word or sign.
_NAME = re.compile(
    rf'((?<=")[^"A-Za-z{RIGHT_TO_LEFT}]*[{RIGHT_TO_LEFT}][^"]*(?=")'
    rf"|(?=[{RIGHT_TO_LEFT}]){_WORD}(?: (?![a-z]){_WORD})*)"
)


class IsolatingTemplate(Template):
    def render(self, *args: Any, **kwargs: Any) -> str:
        page = super().render(*args, **kwargs)
        return _MARKUP_OR_TEXT.sub(_isolate, page) if has_right_to_left(page) else page


def _isolate(found: re.Match[str]) -> str:
    if not has_right_to_left(found["text"] or ""):
        return found[0]
    text = unescape(found[0])
    pieces = text.partition(text.strip()) if runs_right_to_left(text) else _NAME.split(text)
    return "".join(
        f"<bdi>{escape(piece)}</bdi>" if index % 2 else escape(piece)
        for index, piece in enumerate(pieces)
    )
