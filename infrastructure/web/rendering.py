"""The functions and filters that the workbench's templates can use."""

from collections.abc import Iterable, Mapping
from datetime import datetime

from flask import current_app
from jinja2 import Environment
from markupsafe import Markup

from ...application.history.instants import spell_instant
from ...domain.history.accounts import fingerprint
from ...domain.model.amounts import spell_amount, spell_share
from ...domain.model.product import Product
from ...domain.model.station import Station, parse_station
from ...domain.model.times import TICKS
from ...domain.model.value import VALUE_CLASSES
from ..documents import instant
from ..templating import prepare_templates
from .asking import asked_dialog, dialog_id
from .family import parent_of
from .fields import entry_field, typed_list
from .inquiries import current_inquiry
from .pages.details import cappable, every_detail
from .remedies import find_remedies, first_part
from .settings import shown_settings
from .shared import shared
from .wording import spell_effect, word


def prepare_pages(templates: Environment) -> None:
    prepare_templates(templates)
    templates.globals.update(
        asked_dialog=asked_dialog,
        cappable=cappable,
        current_inquiry=current_inquiry,
        dialog_id=dialog_id,
        entry_field=entry_field,
        every_detail=every_detail,
        find_remedies=find_remedies,
        first_part=first_part,
        parent_of=parent_of,
        shown_settings=shown_settings,
        units=[unit for unit in TICKS if unit],
        value_classes=VALUE_CLASSES,
    )
    templates.filters.update(
        at_place=_at_place,
        effect=spell_effect,
        fingerprint=fingerprint,
        instant=_instant,
        quantity=spell_amount,
        share=spell_share,
        typed_stations=_typed_stations,
        word=word,
    )


def rights() -> dict[str, object]:
    """What a page may offer depends on who asks for it."""
    state = shared()
    return {
        "asks_name": state.asks_name,
        "author": state.store.services.author,
        "is_alone": "naming" in current_app.blueprints,
        "may": state.may,
        "may_write": not state.is_frozen,
        "read_only": state.read_only,
        "user": state.user,
    }


def _instant(time: datetime) -> Markup:
    """In UTC, and with room for the browser to add its own time."""
    return Markup('{}<local-time at="{}"></local-time>').format(spell_instant(time), instant(time))


def _at_place(names: Mapping[Station, str], place: str) -> str | None:
    return names.get(parse_station(place))


def _typed_stations(stations: Iterable[Station], product: Product) -> str:
    return typed_list(map(product.label, stations))
