import pytest

from linewright.domain.commands.line import SetLine
from linewright.domain.commands.tasks import AddTask
from linewright.infrastructure.bidi import IsolatingTemplate
from linewright.infrastructure.reports import render_report

NAME = "تركيب حساس ABS"


def render(source, text):
    return IsolatingTemplate(source, autoescape=True).render(text=text)


@pytest.mark.parametrize(
    "marked",
    [
        f"[{NAME}]",
        '[أنبوب 3/4" <b> & ABS, 10 mm]',
        f"[{NAME}] · 24 s · [יוסי]",
        f"Task 5 added: [{NAME}], 24 s, side E",
        f'Task 5: name "[{NAME} mm]" → "[חיישן]"',
        "Task [أ] must follow task [ب2] (24 s).",
    ],
)
def test_each_name_in_a_page_is_isolated_and_stays_text(marked):
    expected = render("<p>{{ text }}</p>", marked).replace("<bdi>", "").replace("</bdi>", "")
    page = render("<p>{{ text }}</p>", marked.replace("[", "").replace("]", ""))
    assert page == expected.replace("[", "<bdi>").replace("]", "</bdi>")
    assert "<b>" not in page


def test_what_a_form_sends_is_untouched():
    form = '<input value="{{ text }}"><textarea>{{ text }}</textarea><option>{{ text }}</option>'
    assert render(form, NAME) == form.replace("{{ text }}", NAME)


def test_a_report_and_its_charts_isolate_a_name(store):
    store.new("cart", SetLine(cycle=10))
    store.product().apply(AddTask("7", 9, NAME))
    page = render_report(store, "cart", "station")
    assert f"<bdi>{NAME}</bdi>" in page
    assert f"7</tspan> \u2067{NAME}\u2069</text>" in page
