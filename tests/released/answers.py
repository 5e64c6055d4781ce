"""Record what a sample store answers today: python -m tests.released.answers STORE"""

import json
import sys
from pathlib import Path

from click.testing import CliRunner

from linewright.cli.main import main


def ask(store, question, *more):
    arguments = ["--store", str(store), *question.split(), *more, "--json"]
    return json.loads(CliRunner().invoke(main, arguments, catch_exceptions=False).stdout)


def questions(store):
    yield "verify"
    for product in ask(store, "products"):
        name = product["product"]
        yield f"log --at {name}@head"
        yield f"version list --at {name}@head"
        for revision in range(1, product["revision"] + 1):
            for read in ("task list", "line show", "balance"):
                yield f"{read} --at {name}@{revision}"


def read_answers(store):
    lines = store.with_suffix(".jsonl").read_text(encoding="utf-8").splitlines()
    return dict(map(json.loads, lines))


if __name__ == "__main__":
    sample = Path(sys.argv[1])
    with sample.with_suffix(".jsonl").open("x", encoding="utf-8", newline="\n") as file:
        for each in questions(sample):
            print(json.dumps([each, ask(sample, each)], ensure_ascii=False), file=file)
