"""From what the tables say to a reading: the models' demands, the options, and today's line."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from attrs import evolve

from ....application.importing.todays_line import with_fixtures, with_todays_stations
from ....domain.errors import RefusedError
from ....domain.hints import Remedy
from ....domain.model.fields import GIVEN
from ....domain.model.product import Product
from ....domain.model.station import Station
from ..findings import Findings, Place
from ..reading import ImportOptions, Reading
from ..settings import decimal_mark, with_options
from ..sheets.cells import Cell
from .demands import model_demands, spell_models
from .stations import StationLabels, place_stations


class ProductDraft(NamedTuple):
    product: Product
    given: frozenset[str]
    models: Sequence[str] = ()
    demands: Mapping[str, tuple[Cell, Place]] = {}
    stations: StationLabels = StationLabels()
    fixtures: Mapping[str, str] = {}
    """Task → the name of its fixture."""


def finish(draft: ProductDraft, options: ImportOptions, findings: Findings) -> Reading:
    product, given, stored = draft.product, set(draft.given), options.stored
    if draft.models:
        models = model_demands(draft.models, draft.demands, stored, decimal_mark(options), findings)
        product = evolve(product, models=models)
        given |= {"models", GIVEN["times"]}
        findings.notes += spell_models(models)
    stations, names = place_stations(draft.stations, findings)
    if sided := [station for station in stations.values() if station.side]:
        product = evolve(product, sides=2)
        if options.sides == 1:
            findings.ask(f"The station {sided[0]} cannot exist on a line with one side.")
    cycle_entry = "the value of 'Cycle time' on the sheet 'Line'"
    reading = with_options(Reading(product, frozenset(given)), options, findings, cycle_entry)
    findings.refuse_faults()
    if not stations:
        if draft.fixtures:
            raise RefusedError(
                "Fixtures stand at today's stations. ", Remedy.CHOOSE_COLUMN("station")
            )
        return reading
    product = todays_line(reading.product, stations, names, options, findings)
    product = with_fixtures(product, draft.fixtures)
    # Names go by the stations' numbers, which an update leaves as they are.
    agree = all(stored.homes.get(task, home) == home for task, home in product.homes.items())
    named = {
        "station_names": product.station_names and agree and not stored.station_names,
        "fixtures": product.fixtures,
        "fixture_names": product.fixtures,
    }
    return Reading(product, reading.given | {word for word in named if named[word]})


def todays_line(
    product: Product,
    stations: Mapping[str, Station],
    labels: Mapping[str, str],
    options: ImportOptions,
    findings: Findings,
) -> Product:
    stored = options.stored
    product = evolve(product, cycle=product.cycle or stored.cycle)
    product, notes = with_todays_stations(
        product, stations, labels, options.manual or stored.manual
    )
    # An update keeps the stored plan, and says so.
    findings.notes += () if stored.tasks else notes
    return product
