"""What the templates of the reports and of the workbench share."""

from jinja2 import Environment, StrictUndefined

from ..application.history.instants import spell_instant
from ..domain.model.task import SIDE_NAMES
from ..domain.wording import count, name_tasks
from . import charts
from .bidi import IsolatingTemplate


def prepare_templates(environment: Environment) -> None:
    environment.template_class = IsolatingTemplate
    environment.undefined = StrictUndefined
    environment.trim_blocks = environment.lstrip_blocks = True
    environment.globals.update(charts=charts, side_names=SIDE_NAMES)
    environment.filters.update(
        counted=count, instant=spell_instant, name_tasks=name_tasks, percent="{:.1%}".format
    )
