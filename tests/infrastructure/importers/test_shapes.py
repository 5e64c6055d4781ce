"""The shapes in which people keep a task list. Each is read exactly, or refused with a way in."""

import json

import pytest

from linewright.infrastructure.importers import ImportOptions, read_product
from tests.builders import DATA

from .fan import NAMES, TIMES, across, as_workbook, assert_is_fan, pairs, rows
from .making import notes, read, refusal, sketch

PLAIN = "No;Task;Time (s)\n" + rows("{n};{name};{t}")
NAMED = "Task;Time (s)\n" + rows("{name};{t}")
LINKED = "No;Task;Time (s);Predecessors\n" + rows("{n};{name};{t};{before()}")
EIGHT = "1;2;3;4;5;6;7;8"
FIRST, LAST = range(1, 5), range(5, 9)


def phases(header, template, first, second):
    return f"{header}\n{first}\n{rows(template, FIRST)}{second}\n{rows(template, LAST)}"


def log(template):
    return "".join(rows(template.replace("LAP", str(lap))) for lap in (1, 2, 3))


UNLINKED = {
    "total on top, with no label": "No;Task;Time\n;;264\n" + rows("{n};{name};{t}"),
    "total under the product's code": "Code;Zeit\nLüfter DF;264\n" + rows("AG{n}0;{t}"),
    "total last, in unknown words": NAMED + "Bütün hat;264\n",
    "total in a third language": "Op;Nazwa;Czas\n" + rows("{n}0;{name};{t}") + "Łącznie;;264\n",
    "phases with letters": phases("No;Task;Time", "{n};{name};{t}", "A;Stand;108", "B;Head;156"),
    "phases by outline level": phases(
        "ID;Outline Level;Name;Duration", "{n+10};2;{name};{t}", "1;1;Stand;84", "2;1;Head;100"
    ),
    "phases that span their tasks": phases(
        "PSP;Vorgangsname;Dauer", "{(n+3)//4}.{(n-1)%4+1};{name};{t}", "1;Fuß;84", "2;Kopf;144"
    ),
    "phases as 1.0": phases(
        "WBS;Task;Time", "{(n+3)//4}.{(n-1)%4+1};{name};{t}", "1.0;Stand;108", "2.0;Head;156"
    ),
    "phases by indent": phases("Task;Time", '"  {name}";{t}', "Stand;108", "Head;156"),
    "project, phases and tasks": phases(
        "WBS;Task;Time\n1;Fan;264", "1.{(n+3)//4}.{n};{name};{t}", "1.1;Stand;108", "1.2;Head;156"
    ),
    "sideways": across(PLAIN),
    "sideways, under a title": "Línea 2\n\n" + across("Tarea;Tiempo\n" + rows("{L};{t}")),
    "sideways, names only": across("Arbeitsgang;Zeit [s]\n" + rows("{name};{t}")),
    "sideways, with a total": across(NAMED + "Total;264\n"),
    "sideways, no header": across(rows("{n};{t}")),
    "sideways readings": across("Element;Lap 1;Lap 2\n" + rows("{name};{t-1};{t+1}")),
    "a row for each cycle": across("Cycle;1;2;3\n" + rows("{name};{t-1};{t+1};{t}")),
    "names with no header": ";Time\n" + rows("{name};{t}"),
    "names with no header, after the times": "Nr;Zeit;\n" + rows("{n};{t};{name}"),
    "names with no header, beside sections": ";;SMV\n" + rows("Section;{name};{t}"),
    "readings": "Element;Obs 1;Obs 2;Obs 3\n" + rows("{name};{t-2};{t+2};{t}"),
    "readings under numbers": "Nr;Ablaufabschnitt;1;2;3\n" + rows("{n};{name};{t-2};{t+2};{t}"),
    "readings under a span": "No;Element;Observed time (s);;\n;;1;2;3\n"
    + rows("{n};{name};{t-2};{t+2};{t}"),
    "readings, one missed": "Elemento;T1;T2;T3\n" + rows("{name};{t-1};{t if f>1 else ''};{t+1}"),
    "readings with their figures": "Element;Time 1;Time 2;Time 3;Min;Max;Total time;Average\n"
    + rows("{name};{t-1};{t+1};{t};{t-1};{t+1};{3*t};{t}"),
    "readings with only extremes": "Element;Lap 1;Lap 2;Min;Max\n"
    + rows("{name};{t-1};{t+1};{t-1};{t+1}"),
    "readings, rated": "Element;Cycle 1;Cycle 2;Rating %\n"
    + rows("{name};{t/1.2-1};{t/1.2+1};120"),
    "a log": "Messung;Tätigkeit;Zeit (s)\n" + log("LAP;{name};{t+LAP-2}"),
    "a log with a serial number": "No;Element;Trial;Time\n" + log("{n+8*LAP};{name};LAP;{t+LAP-2}"),
    "a log by id": "Task ID;Name;Obs no.;Time\n" + log("{n};{name};LAP;{t+LAP-2}"),
    "a log in blocks": "Element;Reading;Time\n" + rows("{name};1;{t-1}\n;2;{t+1}"),
    "frequency": "Tarea;Tiempo unitario;Frecuencia\n" + rows("{name};{t/f};{f}"),
    "frequency as a fraction": "Task;Time;Freq.\n" + rows("{name};{t*f};1/{f}"),
    "frequency, mostly blank": "Task;Time;Times per unit\n"
    + rows("{name};{t/2 if n==2 else t};{'2x' if n==2 else ''}"),
    "frequency, worked out": "Task;Time each;Häufigkeit;Time\n" + rows("{name};{t/f};{f};{t}"),
    "frequency, in a total": "Task;Occurrences;Total time\n" + rows("{name};{f};{t}"),
    "all three factors": "Element;Observed time;Freq;Rating;Allowance\n"
    + rows("{name};{t/f/1.5};{f};1.25;20%"),
    "allowance as a factor": "Element;Basic time;Allowance\n" + rows("{name};{t/1.2};1.2"),
    "a study worked out": "Element;Observed time;Rating;Normal time;Allowance %;Standard time\n"
    + rows("{name};{t/1.5};125;{t/1.2};20;{t}"),
    "a standard time beside its rating": "Element;Rating;Standard time\n" + rows("{name};90;{t}"),
    "value and waste": "Step;VA (s);NVA (s);NNVA (s)\n" + rows("{name};{t-4};{4-n%2};{n%2}"),
    "value or waste, no time word": "Step;VA;NVA\n"
    + rows("{name};{t if n%3 else ''};{'' if n%3 else t}"),
    "split under unknown words": "Nr;Vorgang;Zeit (s);\n;;Haupt;Neben\n"
    + rows("{n};{name};{t if n%2 else ''};{'' if n%2 else t}"),
    "manual, machine and walk": "No;Step;Time;;\n;;Manual;Auto;Walk\n"
    + rows("{n};{name};{t-2};{30*(n%2)};2"),
    "work and walk": "No;Step;Time (s);\n;;Work;Walk\n" + rows("{n};{name};{t-2};2"),
    "a total with machine time": "Step;Manual time;Machine time;Total time\n"
    + rows("{name};{t};{5*f};{t+5*f}"),
    "split, with its total": "Step;VA time;NVA time;Total time\n" + rows("{name};{t-f};{f};{t}"),
    "machine time": "Operation;Temps (s);Temps machine (s)\n" + rows("{name};{t};{9*f}"),
    "phases that are ticked": phases(
        "Task;Time;Summary", "{name};{t};No", "Stand;84;Yes", "Head;99;Yes"
    ),
    "phases that span, by indent": phases("Task;Time", "  {name};{t}", "Stand;84", "Head;144"),
    "a count beside the time for each": "Element;Time each;Qty\n" + rows("{name};{t/f};{f}"),
    "settings above": "Variant;Cycle time\nDF-30;60\nDF-40;75\n\n" + PLAIN,
    "loads below": PLAIN + "\nStation;Time\n1;72\n2;96\n3;96\n",
    "sections": "Task;Time\n" + rows("{name};{t}", FIRST) + "\n" + rows("{name};{t}", LAST),
}
STAIRS = {
    "benches": "Task;Station 1;Station 2;Station 3\n" + rows("{name};{stairs()}"),
    "with units and totals": "Nr;Tätigkeit;AP1 (s);AP2 (s);AP3 (s)\n"
    + rows("{n};{name};{stairs()}")
    + ";Summe;72;96;96\n;Takt;100;100;100\n",
    "people": "Element;Ana;Piotr;Chen\n" + rows("{name};{stairs('0')}"),
    "under a span": "No;Task;Operator;;\n;;1;2;3\n" + rows("{n};{name};{stairs('-')}"),
    "letters": "Operación;Puesto A;Puesto B;Puesto C\n" + rows("{name};{stairs()}") + ";72;96;96\n",
}
LINKED_SHAPES = {
    "total with an id": LINKED.replace("\n", "\nDF;Desk fan;264;\n", 1),
    "phases with ids of their own": phases(
        "ID;Name;Time;Pred", "{n};{name};{t};{before()}", "20;Stand;108;", "21;Head;156;"
    ),
    "matrix": "Task;Time;A;B;C;D;E;F;G;H\n" + rows("{L};{t};{marks('x', '')}"),
    "matrix of predecessors": f"Nr;Name;Zeit;{EIGHT}\n" + rows("{n};{name};{t};{marks(back=True)}"),
    "matrix before the times": f"Op;{EIGHT};Duration\n" + rows("{n};{marks()};{t}"),
    "matrix with no corner": f";{EIGHT};Time\n" + rows("{n};{marks('1', '')};{t}"),
    "matrix by tens": "Op;Time;10;20;30;40;50;60;70;80\n" + rows("{n}0;{t};{marks('X', '-')}"),
    "matrix under a span": f"Task;Time;Successors;;;;;;;\n;;{EIGHT}\n" + rows("{n};{t};{marks()}"),
    "matrix of names": f"Task;Time;{';'.join(NAMES)}\n" + rows("{name};{t};{marks()}"),
    "matrix with other labels": "Task;Time;T1;T2;T3;T4;T5;T6;T7;T8\n" + rows("{n};{t};{marks()}"),
    "matrix with one title": "Task;Time;Precedence matrix;;;;;;;\n" + rows("{n};{t};{marks()}"),
    "matrix with headers of its own": "Task;Time;to 1;to 2;to 3;to 4;to 5;to 6;to 7;to 8\n"
    + rows("{n};{t};{marks('o', '')}"),
    "the project's own row": LINKED.replace("\n", "\n0;Desk fan;264;\n", 1),
    "matrix with no header": rows("{n};{t};{marks()}"),
    "matrix below": f"{PLAIN}\nPrecedence matrix\n;{EIGHT}\n" + rows("{n};{marks()}"),
    "matrix, sideways": f"Task;{EIGHT}\n" + across("Time\n" + rows("{t}")) + rows("{n};{marks()}"),
    "sideways with lists": across(LINKED),
    "pairs below": PLAIN + "\nFrom;To\n" + pairs("{};{}"),
    "arrows below": PLAIN + "\nPrecedences\n" + pairs("{} -> {}"),
    "pairs beside": "Task;Time;Precedence relations\n"
    + "".join(
        f"{task};{pair}\n"
        for task, pair in zip(
            [*rows("{n};{t}").split(), ";"], pairs("({},{})").split(), strict=True
        )
    ),
    "ids under an unknown header": "Pos;Kürzel;Zeit;Vorgänger\n"
    + rows("{n};M{n};{t};{before('M')}"),
    "a pace that is no id": "Actividad;Marca;Tiempo;Precedentes\n"
    + rows("{80+10*f};X{n};{t};{before('X')}"),
    "row numbers that are no ids": "No;Tag;Time;Predecessors\n"
    + rows("{n%8+1};{n};{t};{before()}"),
}


def containers(text):
    return [text, as_workbook(Sheet1=text), as_workbook(2, Blatt="Plant 4\n\n\n" + text)]


@pytest.mark.parametrize("name", [*UNLINKED, *STAIRS, *LINKED_SHAPES])
def test_a_shape_that_needs_no_options(name):
    for content in containers((UNLINKED | STAIRS | LINKED_SHAPES)[name]):
        product = read(content).product
        assert_is_fan(product, name in LINKED_SHAPES)
        if name in STAIRS:
            assert [product.homes[task].position for task in product.order] == [
                1,
                1,
                1,
                2,
                2,
                2,
                3,
                3,
            ]


@pytest.mark.parametrize(
    "text",
    [
        rows("{n} {t} {after()} ; {before()}"),
        rows("{n} {t} {after()}"),
        rows("{n} {t}|{before()}"),
        rows("{n}:{t};{before()}"),
        rows("{n},{t};{after()}"),
        rows("{n}\t{t} {before()}"),
        "id time successors ; predecessors\n" + rows("{n} {t} {after()} ; {before()}"),
    ],
)
def test_text_with_two_separators(text):
    assert_is_fan(read(text).product, linked=True)


@pytest.mark.parametrize(
    ("sheet", "text"),
    [
        ("Vorrang", "Beziehung\n" + pairs('"{};{}"')),
        ("Sheet2", pairs("{}-{}")),
        ("Sheet2", "Arc\n" + pairs("{} → {}")),
        ("links", "No;Link\n" + pairs("0;({}, {})")),
        ("Sheet2", pairs("{};{}")),
        ("Sheet2", f"i/j;{EIGHT}\n" + rows("{n};{marks()}")),
        ("Rules", "Rule;Note\n" + pairs("{} before {};x")),
        ("Matrix", rows("{marks()}")),
        ("Precedence", f";{EIGHT}\n" + rows("{n};{marks('x', '', back=True)}")),
    ],
)
def test_precedences_on_a_sheet_or_in_a_file_of_their_own(sheet, text):
    assert_is_fan(read(as_workbook(Tasks=PLAIN, **{sheet: text})).product, linked=True)
    assert_is_fan(read(PLAIN, arcs=text).product, linked=True)


def column(**columns):
    return {"columns": columns}


QUESTIONS = {
    "a first row with the sum": (
        NAMED.replace("\n", "\nDesk fan;264\n", 1),
        "--skip-rows 2",
        {"skip_rows": [2]},
    ),
    "a stale sum": (NAMED + "Desk fan;260\n", "nearly the sum", {"rows": "2:9"}),
    "subtotals with plain names": (
        f"Task;Time\n{rows('{name};{t}', FIRST)}Stand;108\n{rows('{name};{t}', LAST)}Head;156\n",
        "--skip-rows 6,11",
        {"skip_rows": [6, 11]},
    ),
    "scratch, far below": (NAMED + "\n\nCarry over;6\n", "--rows 2:9", {"rows": "2:9"}),
    "scratch, just below": (NAMED + "\nCarry over;6\n", "--rows 2:9", {"rows": "2:9"}),
    "scratch that repeats a name": (NAMED + "\nHang motor;35\n", "--rows 2:9", {"rows": ":9"}),
    "scratch under a heading": (NAMED + "\nIdeas\nNew jig;35\n", "--rows 2:9", {"rows": "1:9"}),
    "scratch with fewer cells": (
        "Task;Tool;Time\n" + rows("{name};Hand;{t}") + "\nNew jig;;35\n",
        "stands apart",
        {"rows": "2:9"},
    ),
    "scratch with no gap": (
        "Element;r1;r2;r3;Time\n" + rows("{name};{t};{t};{t};{t}") + "Hang motor;;;;35\n",
        "--rows 2:9",
        {"rows": "2:9"},
    ),
    "two products": (PLAIN + "\n" + PLAIN.replace("18", "19"), "--rows", {"rows": "1:9"}),
    "the second of two": (PLAIN.replace("18", "19") + "\n" + PLAIN, "--rows", {"rows": "12:"}),
    "a larger table below": (
        "Name;Cycle time\nEarly;60\nLate;75\n\nStep;Effort\n" + rows("{n};{t}"),
        "rows 6 to 13",
        {"rows": "5:13"} | column(time="Effort"),
    ),
    "a log with no counter": (
        "Element;Time\n" + log("{name};{t+LAP-2}"),
        "The names repeat",
        column(time="mean(Time)"),
    ),
    "a rating that may be included": (
        "Task;Time;Rating\n" + rows("{name};{t/1.2};120"),
        "may not include the rating",
        column(rating="Rating"),
    ),
    "an allowance that is included": (
        "Task;Zeit;Verteilzeit %\n" + rows("{name};{t};12"),
        "allowance=none",
        column(allowance="none"),
    ),
    "an interval": (
        "Task;Time;Frequency (every n)\n" + rows("{name};{t*f};{f}"),
        "HEADER/HEADER",
        column(time="B/C"),
    ),
    "a split in unknown words": (
        "Task;Fügen (s);Prüfen (s)\n" + rows("{name};{t-f};{f}"),
        "'Prüfen (s)' (2, 3, 1)",
        column(time="Fügen (s)+Prüfen (s)"),
    ),
    "waiting": (
        "Task;Manual;Walk;Wait\n" + rows("{name};{t-2};2;{f}"),
        "HEADER+HEADER",
        column(time="B+C"),
    ),
    "readings in unknown words": (
        "Task;Mon;Tue;Wed\n" + rows("{name};{t-1};{t+1};{t}"),
        "mean(FIRST:LAST)",
        column(time="mean(Mon:Wed)"),
    ),
    "a mean and a variance": (rows("{n};{t};{t/40}"), "column B (18, 24, 30)", column(time="B")),
    "sideways in unknown words": (
        across("Što;Koliko\n" + rows("{name};{t}")),
        "--transpose",
        {"transpose": True} | column(time="Koliko"),
    ),
    "blocks": (
        rows("{before() or '-'}") + rows("{name}") + rows("{n} {t}"),
        "is not one table",
        {"rows": "17:24"},
    ),
    "blocks with a count": (
        "8\n" + rows("{n} {t}") + "9\n" + pairs("{} {}"),
        "is not one table",
        {"rows": "2:9"},
    ),
    "blocks with titles": (
        "[tasks]\n" + rows("{n}\t{t}") + "[arcs]\n" + pairs("{}\t{}"),
        "is not one table",
        {"rows": "2:9"},
    ),
}


@pytest.mark.parametrize("name", QUESTIONS)
def test_a_question_has_an_answer_that_can_be_kept(name):
    text, cause, options = QUESTIONS[name]
    assert cause in (message := refusal(text))
    assert message.count("\n") <= 2
    reading = read(text, **options)
    assert_is_fan(reading.product, linked=False)
    pinned = reading.layout.pinned
    again = read(
        "Week 12\n\n" + text, **{key: getattr(pinned, key) for key in (*options, "skip_rows")}
    )
    assert_is_fan(again.product, linked=False)


@pytest.mark.parametrize(
    "text",
    [
        pairs("{},{}"),
        pairs("{1} {0}"),
        "i;j\n" + pairs("{};{}"),
        rows("{n}\t{n+1}"),
        pairs("{}0;{}0"),
        rows("{marks()}"),
    ],
)
def test_precedences_are_not_taken_for_times(text):
    assert "looks like precedences" in refusal(text)


@pytest.mark.parametrize(
    "settings",
    [
        "Variant;Cycle time\nDF-30;60\nDF-40;75\n",
        "No;Name;Duration (min)\n1;Early shift;450\n2;Late shift;420\n",
        "Parameter;Zeit\nTakt;60\nPause;15\nSchicht;480\n",
    ],
)
def test_a_larger_table_is_not_left_unread(settings):
    data = as_workbook(Setup=settings, Data="Operation;DF\n" + rows("{name};{t}"))
    assert "In sheet 'Data', rows 2 to 9" in refusal(data)
    assert_is_fan(read(data, sheet="Data", **column(time="DF")).product, linked=False)


def test_a_long_list_of_something_else_is_no_rival():
    prices = "Supplier;Price\n" + "".join(f"S{n};{n}\n" for n in range(50))
    assert_is_fan(read(as_workbook(Prices=prices, Line=PLAIN)).product, linked=False)


def test_times_with_decimal_commas_are_not_ids_and_times():
    text = "14,5\n22,25\n9,5\n31\n"
    assert "--decimal comma" in refusal(text)
    assert sketch(text, decimal="comma") == "1:14.5 2:22.25 3:9.5 4:31"


def test_a_watch_that_was_left_running_is_not_averaged():
    ends = [sum(TIMES[:n]) for n in range(1, 9)]
    text = "".join(f"{name};{end};{end + 1}\n" for name, end in zip(NAMES, ends, strict=True))
    assert "No column is known" in refusal(f"Element;Cycle 1;Cycle 2\n{text}")


def test_a_link_to_a_phase_is_one_to_its_tasks():
    text = "WBS;Time;Pred\n1;11;\n1.1;5;\n1.2;6;1.1\n2;7;1\n2.1;3;\n2.2;4;\n"
    assert sketch(text) == "1.1:5 1.2:6<1.1 2.1:3<1.2 2.2:4<1.2"


def test_a_matrix_that_points_both_ways_is_a_question():
    text = "Task;Time;A;B;C\nA;5;;1;\nB;6;;;\nC;4;1;;\n"
    assert '"predecessors=columns"' in refusal(text)
    assert sketch(text, **column(predecessors="rows")) == "A:5<C B:6<A C:4"
    assert sketch(text, **column(predecessors="columns")) == "A:5<B B:6 C:4<A"


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("Task;Time\nCut;10\nSew;20\nPack;30\n", "1:10 2:20 3:30"),
        ("id;time;pred\n1;1;\n2;2;1\n3;3;2\n4;4;3\n5;10;4\n", "1:1 2:2<1 3:3<2 4:4<3 5:10<4"),
        ("Task;Time\nFit wheel;5\nTorque;3\nFit wheel;5\nTorque;3\n", "1:5 2:3 3:5 4:3"),
        ("Task;Time;Option 1;Option 2;Option 3\n1;5;1;1;1\n2;6;1;0;1\n3;4;0;1;1\n", "1:5 2:6 3:4"),
        ("Task;Time;Level\n1;9;1\n2;6;2\n3;4;2\n4;7;3\n", "1:9 2:6 3:4 4:7"),
        ("Task;Time;Frequency\n1;5;daily\n2;6;daily\n", "1:5 2:6"),
        ("Task;Work time;Work centre;Value\n1;5;100;3\n2;6;200;4\n", "1:5 2:6"),
        ("Task;Time;Level\n1;40;1\n2;35;3\n3;5;3\n4;9;1\n", "1:40 2:35 3:5 4:9"),
        ("Task;Time\nA;5\nB;6\nC;4\nD;9\n\nE;3\n", "A:5 B:6 C:4 D:9 E:3"),
        ("Task;Time\nOP1;10\nOP2;20\nQC;30\n", "OP1:10 OP2:20 QC:30"),
        ("1;2\n2;9\n3;4\n4;1\n", "1:2 2:9 3:4 4:1"),
    ],
)
def test_a_coincidence_is_no_evidence(text, expected):
    assert sketch(text) == expected


@pytest.mark.parametrize(
    ("title", "flag"),
    [("Takt time: 90 s", "--cycle 90s"), ("Line 2;Taktzeit (min);1,5", "--cycle 1.5min")],
)
def test_a_takt_in_a_title_is_offered(title, flag):
    assert flag in notes(f"{title}\n\n{PLAIN}")
    assert read(f"{title}\n\n{PLAIN}").product.cycle is None


def test_what_was_computed_is_said():
    told = notes(UNLINKED["all three factors"])
    assert "Each time is 'Observed time' × 'Freq' × 'Rating' × (1 + 'Allowance')" in told


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"rows": "9:2"}, "is not a range of rows"),
        ({"rows": "40:50"}, "hold nothing"),
        (column(time="C+Z"), "There is no column 'Z'"),
        (column(time="C*A+C"), "the factors must come last"),
    ],
)
def test_options_that_cannot_hold(options, cause):
    assert cause in refusal(PLAIN, **options)


MISREAD = json.loads((DATA / "misread" / "expected.json").read_text())
ANSWERS = {
    "settings-sheet-wins.xlsx": {"sheet": "durations"} | column(time="DF-30"),
    "study-with-scratch.xlsx": {"rows": "2:9"},
    "mean-and-spread.txt": column(time="B"),
}


@pytest.mark.parametrize("name", MISREAD)
def test_a_sample_that_the_first_release_misread(name):
    file, expected = DATA / "misread" / name, MISREAD[name]
    if name in ANSWERS or "right" in expected:
        assert refusal(file.read_bytes()).count("\n") <= 2
        if name not in ANSWERS:
            return
    product = read_product(file, ImportOptions(**ANSWERS.get(name, {}))).product
    found = len(product.tasks), product.number(product.work), len(product.precedences)
    assert found == (expected["tasks"], expected["total_time"], expected["precedences"])
