"""Turning bytes into text.

A legacy file does not name its code page, and statistical detectors guess badly on a task list,
which has few accented words. So a code page counts only if it spells words of some language.
"""

import codecs
import re
from collections.abc import Callable
from typing import NamedTuple

from ...domain.errors import RefusedError
from ...domain.hints import Message, Option, Remedy
from ...domain.wording import listing
from .findings import quote
from .meanings import meaning


class Decoded(NamedTuple):
    text: str
    encoding: str
    """In words, for the notes."""


_MARKS = (
    (codecs.BOM_UTF32_LE, "UTF-32"),
    (codecs.BOM_UTF32_BE, "UTF-32"),
    (codecs.BOM_UTF8, "UTF-8"),
    (codecs.BOM_UTF16_LE, "UTF-16"),
    (codecs.BOM_UTF16_BE, "UTF-16"),
)
_SIGNS = "\xa0°±²³µ·×Ø€£§«»–—‘’“”„…•®™ºª№"
_WESTERN = "äöüßé àâæçéèêëîïôœùûü áéíñóúü¿¡ áàâãçéêíóôõú àèéìòù æøåé åäöé éëïöü"
_CENTRAL = "ąćęłńóśźż áčďéěíňóřšťúůýž áäčďéíĺľňóôŕšťúýž áéíóöőúüű ăâîşţ čćđšž"
_CYRILLIC = "[А-ЯЁІЇЄҐ]*[а-яёіїєґ]*"
_ALPHABETS = {
    "cp1252": _WESTERN,
    "cp1250": _CENTRAL,
    "cp1254": "çğıi̇öşüâîû",
    "cp1257": "ąčęėįšųūž āčēģīķļņšūž",
    "cp850": _WESTERN,
    "cp852": _CENTRAL,
    "mac_roman": _WESTERN,
}
_SCRIPTS = {
    "cp1251": _CYRILLIC,
    "cp932": "[\u3000-\u30ff\u4e00-\u9fff\uff01-\uff5e]+",
    "cp949": "[가-힣]+",
    "gb18030": "[\u3000-\u303f\u4e00-\u9fff\uff01-\uff5e]+",
    "cp950": "[\u3000-\u303f\u4e00-\u9fff\uff01-\uff5e]+",
    "cp874": "[\u0e01-\u0e4e]+",
    "cp1253": "[Ά-Ϋ]*[ά-ώ]*",
    "cp1256": "[\u0621-\u064a][\u0621-\u0652]*",
    "cp866": _CYRILLIC,
}
# The older, smaller standards hold the characters in everyday use.
_EVERYDAY = {"cp932": "shift_jis", "cp949": "iso2022_kr", "gb18030": "gb2312", "cp950": "big5"}
# DOS and the old Mac are rare enough to yield to any Windows code page.
_RARE = ("cp850", "cp852", "cp866", "mac_roman")
# Another script, misread, shows as long runs of accents, or as capitals and signs in mid-word.
_GARBLED = re.compile("[^\0-\x7f]{5}|[¡-¿×]{3}|[a-z][À-Þ³±£][a-z]|(?<![a-z])[À-ÿ]{4}")
# Each is decoded in every code page, and more would seldom show a new letter.
_SAMPLE_LINES = 300
# In bytes beyond ASCII: about ten words. On fewer, letter frequencies are chance.
_ENOUGH_FOR_STATISTICS = 60


def decode(name: str, data: bytes, encoding: str | None) -> Decoded:
    """`encoding` is for a file that does not start with a byte-order mark."""
    encoding = next((known for mark, known in _MARKS if data.startswith(mark)), encoding)
    if encoding := encoding or _unmarked_utf16(data):
        return Decoded(_decode_as(name, data, encoding), encoding)
    # Random bytes have about 30 of these in 400. Text has none, or a stray few.
    if data.startswith(b"%PDF") or len(re.findall(b"[\0-\x08\x0e-\x19]", data[:400])) > 12:
        raise RefusedError(
            f"{name} is not a kind of file that Linewright reads. "
            "It reads CSV, TSV, xlsx, xlsm, xls, ods, .alb, .IN2 and its own JSON."
        )
    try:
        return Decoded(data.decode("utf-8"), "UTF-8")
    except UnicodeDecodeError:
        return _legacy(name, data)


def _unmarked_utf16(data: bytes) -> str | None:
    even, odd = data[:400:2], data[1:400:2]
    # Digits and separators give even Chinese text many zeros, all in one half of each pair.
    for high, low, encoding in (odd, even, "UTF-16-LE"), (even, odd, "UTF-16-BE"):
        if high.count(0) > len(high) / 3 and low.count(0) < len(low) / 20:
            return encoding
    return None


def _decode_as(name: str, data: bytes, encoding: str) -> str:
    try:
        return data.decode(encoding).removeprefix("\ufeff")
    except UnicodeDecodeError as error:
        number = data.count(b"\n", 0, error.start) + 1
        raise RefusedError(
            f"Line {number} of {name} is not valid {encoding}. Retype that line, "
            "or name the file's encoding with ",
            Option("encoding"),
            ".",
        ) from None
    except (LookupError, ValueError):
        raise RefusedError(
            f"{quote(encoding)} is not an encoding. ", Remedy.CHOOSE_ENCODING()
        ) from None


def _legacy(name: str, data: bytes) -> Decoded:
    lines = (line for line in re.finditer(b"[^\r\n]{1,2000}", data) if not line[0].isascii())
    sample = b"\n".join(line[0] for line, _ in zip(lines, range(_SAMPLE_LINES), strict=False))
    salvaged = re.sub("[\0-\x7f]", "", sample.decode("utf-8", "replace"))
    # A code page hardly ever forms valid UTF-8, so text that mostly does is damaged UTF-8.
    if salvaged.count("\ufffd") * 2 <= len(salvaged) - salvaged.count("\ufffd"):
        return Decoded(_decode_as(name, data, "UTF-8"), "UTF-8")

    readings: dict[str, str] = {}
    for page in *_ALPHABETS, *_SCRIPTS:
        text = sample.decode(page, "replace")
        if "\ufffd" not in text and text not in readings.values():
            readings[page] = text
    likely = _likely_pages(sample, readings)
    if len(likely) != 1:
        shown = (f"{page} gives {_example(readings[page])}" for page in [*(likely or readings)][:4])
        raise RefusedError(
            f"{name} is not UTF-8, and its encoding is unclear: {listing(shown) or 'none fits'}. "
            "Name the right one with ",
            Option("encoding"),
            ", or save the file as CSV UTF-8.",
        )
    page = likely[0]
    told = Message(
        f"{page} (judged by {_example(readings[page])}; ", Option("encoding"), " names another)"
    )
    return Decoded(_decode_as(name, data, page), told)


def _likely_pages(sample: bytes, readings: dict[str, str]) -> list[str]:
    pages = _best(list(readings), lambda page: _known_headers(readings[page]))
    if len(pages) == 1:
        return pages
    spelled = [page for page in pages if _spells_a_language(page, readings[page])]
    if "cp1252" in spelled:
        return ["cp1252"]
    if not spelled and "cp1252" in pages and _is_latin(readings["cp1252"], _WESTERN):
        return ["cp1252"]
    spelled = _best(spelled, lambda page: page not in _RARE)
    spelled = _without_lookalikes(spelled, readings)
    if len(spelled) > 1 and sum(byte > 127 for byte in sample) >= _ENOUGH_FOR_STATISTICS:
        return _most_coherent(sample, spelled)
    return spelled


def _without_lookalikes(pages: list[str], readings: dict[str, str]) -> list[str]:
    """Korean's bytes are a small part of Chinese's, and those of Big5's.

    Ten different characters hardly fall within the narrower code page by chance.
    """
    for narrow, wider in ("cp949", ("gb18030", "cp950", "cp874")), ("gb18030", ("cp950",)):
        if narrow in pages and sum(not letter.isascii() for letter in {*readings[narrow]}) >= 10:
            return [page for page in pages if page not in wider]
    return pages


def _best(pages: list[str], score: Callable[[str], int]) -> list[str]:
    scores = {page: score(page) for page in pages}
    return [page for page in pages if scores[page] == max(scores.values())]


def _known_headers(text: str) -> int:
    rows = (re.split('[,;\t|"]', line) for line in text[:2000].splitlines())
    cells = (cell for row in rows if not any(map(str.isdigit, row)) for cell in row)
    return sum(len(cell) > 1 and not cell.isascii() and bool(meaning(cell)) for cell in cells)


def _spells_a_language(page: str, text: str) -> bool:
    if page in _ALPHABETS:
        return any(_is_latin(text, alphabet) for alphabet in _ALPHABETS[page].split())
    runs = re.findall(f"[^\0-\x7f{_SIGNS}]+", text)
    if page in _EVERYDAY:
        try:
            "".join(runs).encode(_EVERYDAY[page])
        except UnicodeEncodeError:
            return False
    # An accented letter, misread, shows as one foreign character within a Latin word.
    inside_words = re.findall(f"[a-z][^\0-\x7f{_SIGNS}](?![^\0-\x7f])|[^\0-\x7f][a-z]", text)
    return 2 * len(inside_words) < len(runs) and all(
        re.fullmatch(_SCRIPTS[page], run) for run in runs
    )


def _is_latin(text: str, alphabet: str) -> bool:
    foreign = {letter for letter in text.lower() if not letter.isascii()}
    return foreign <= {*alphabet, *_SIGNS} and not _GARBLED.search(text)


def _most_coherent(sample: bytes, pages: list[str]) -> list[str]:
    from charset_normalizer import from_bytes

    foreign = b" ".join(word for word in re.split(b"[ ,;\t\n]", sample) if not word.isascii())
    scores = dict.fromkeys(pages, -1.0)
    for page in pages:
        if match := from_bytes(foreign, cp_isolation=[page]).best():
            scores[page] = match.coherence - match.chaos
    # Only a clear lead decides. A near tie is refused, as a wrong guess would be silent.
    return [page for page in pages if scores[page] > max(scores.values()) - 0.15]


def _example(text: str) -> str:
    return quote(
        max(
            (word for word in re.split('[ ,;\t|\n"]', text) if not word.isascii()),
            key=len,
            default="",
        ),
        20,
    )
