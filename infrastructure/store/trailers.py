"""An import's files and reading, stored as lines under its summary, like Git's trailers.

Release 1 refuses a change with a field that it does not know, and nearly every store begins with an
import. To release 1 these lines are part of the summary, so it still opens and verifies the store.
"""

import json
import re
from typing import Any

_FILE = r'SHA-256 of ("(?:[^"\\\n]|\\.)*"): ([0-9a-f]{64})'
_TRAILERS = re.compile(rf"(?P<files>(?:\n{_FILE})+)(?:\nReading: (?P<reading>.+))?")


def fold_trailers(content: dict[str, Any]) -> None:
    """Move a plain change's `files` and `reading` into its summary."""
    if files := content.pop("files", None):
        lines = [f"SHA-256 of {json.dumps(name, ensure_ascii=False)}: {sha}" for name, sha in files]
        if reading := content.pop("reading", None):
            lines.append(f"Reading: {reading}")
        content["summary"] = "\n".join([content["summary"], "", *lines])


def unfold_trailers(content: dict[str, Any]) -> None:
    if content["kind"] != "import":
        return
    summary, gap, rest = content["summary"].rpartition("\n\n")
    if gap and (found := _TRAILERS.fullmatch(f"\n{rest}")):
        files = [[json.loads(name), sha] for name, sha in re.findall(_FILE, found["files"])]
        content.update(summary=summary, files=files, reading=found["reading"] or "")
