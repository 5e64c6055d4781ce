"""Telling what kind of file this is, and reading it."""

from collections.abc import Callable

from attrs import evolve

from ...domain.errors import RefusedError
from ...domain.hints import Option, joined
from ...domain.model.product import Product
from ...domain.wording import count, listing
from .decoding import Decoded
from .findings import Findings
from .json_reader import is_json, read_json
from .reading import ImportOptions, Reading, Source
from .settings import decimal_mark, with_options
from .sheets.delimited import open_delimited
from .sheets.opening import open_file
from .sources import load, source_file
from .tables.book import read_book
from .tables.exported_csv import is_exported_csv, read_exported_csv
from .tagged import is_in2, is_tagged, read_in2, read_tagged


def read(source: Source, options: ImportOptions) -> Reading:
    findings, file = Findings(source.name), load(source)
    arcs = load(options.precedences) if options.precedences else None
    options = evolve(options, precedences=arcs)
    files = tuple(map(source_file, filter(None, (file, arcs))))
    content = open_file(file, options.encoding)
    del file  # A large file's bytes would otherwise stay in memory beside its text and its cells.
    if not isinstance(content, Decoded):
        reading = read_book(content, options, findings)
    elif reader := _whole_format(source.name, content.text, options):
        _refuse_table_options(source.name, options)
        reading = reader(content.text, options, findings)
        reading = with_options(reading, options, findings, "the key 'cycle' under 'line'")
        findings.refuse_faults()
    else:
        book = open_delimited(source.name, content, decimal_mark(options))
        read_table = read_exported_csv if is_exported_csv(book, options) else read_book
        reading = read_table(book, options, findings)
    if options.manual and not reading.product.manual:
        if not reading.product.homes:
            raise RefusedError(
                f"{source.name} gives no stations to keep. Leave out ", Option("manual"), "."
            )
        reading = evolve(reading, product=evolve(reading.product, manual=True))
    if options.manual:
        reading = evolve(reading, given=reading.given | {"manual"})
    return evolve(reading, files=files, notes=(*findings.notes, _summary(reading.product)))


def _whole_format(
    name: str, text: str, options: ImportOptions
) -> Callable[[str, ImportOptions, Findings], Reading] | None:
    if is_json(text):
        return read_json
    if is_tagged(text):
        return read_tagged
    is_list = options.columns or options.rows
    return read_in2 if is_in2(text, name) and not is_list else None


def _refuse_table_options(name: str, options: ImportOptions) -> None:
    given = {
        Option("precedences"): options.precedences,
        Option("sheet"): options.sheet,
        Option("columns"): options.columns,
        Option("rows"): options.rows,
        Option("skip_rows"): options.skip_rows,
        Option("transpose"): options.transpose,
    }
    if used := [option for option, value in given.items() if value]:
        named = joined(" and ", filter(None, [joined(", ", used[:-1]), used[-1]]))
        raise RefusedError(f"{name} is not a table, so ", named, " cannot apply to it.")


def _summary(product: Product) -> str:
    total = sum(map(product.load, product.tasks.values()))
    facts = [count(len(product.tasks), "task"), count(len(product.precedences), "precedence")]
    if parts := sum(len(task.parts) for task in product.tasks.values()):
        facts.append(count(parts, "part"))
    mean = " for the average unit" * product.varies
    return f"Found {listing(facts)}. The times add up to {product.spell(total)}{mean}."
