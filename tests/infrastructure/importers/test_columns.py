"""Which column holds what, and which rows are tasks."""

import pytest

from .making import notes, read, refusal, sketch


@pytest.mark.parametrize(
    ("header", "unit"),
    [
        ("Task No.;Task Description;Task Time (sec);Immediate Predecessor(s)", "s"),
        ("Work Element;Description;Time per unit (min);Must Follow", "min"),
        ("S.No;Operation;SMV;Pred.", "min"),
        ("Step;What;Secs;After", "s"),
        ("Job;Text;Work content (s);Tasks that must precede", "s"),
        ("Operation No;Operation Description;Cycle Time (TMU);Precedence", "TMU"),
        ("taskId;taskName;time_in_min_avg;dependsOn", "min"),
        ("AG-Nr.;Arbeitsgang;Vorgabezeit (Sek.);Direkte Vorgänger", "s"),
        ("Pos.;Tätigkeit;te [min];Vorgänger", "min"),
        ("N° opération;Désignation;Temps opératoire en secondes;Antériorités", "s"),
        ("Tarea;Descripción de la tarea;Tiempo estándar (seg);Tareas que deben preceder", "s"),
        ("Nº;Operação;Tempo padrão (s);Predecessoras", "s"),
        ("Fase;Descrizione;Tempo ciclo (s);Precedenze", "s"),
        ("Lp.;Nazwa operacji;Czas trwania [s];Poprzedniki", "s"),
        ("Číslo operace;Název operace;Čas [s];Předchůdci", "s"),
        ("Sorszám;Művelet neve;Műveleti idő (mp);Megelőző", "s"),
        ("Nr;Moment;Tid (s);Föregångare", "s"),
        ("Görev No;Görev Adı;Süre (sn);Öncül Görevler", "s"),
        ("№ п/п;Наименование операции;Время, с;Предшествующие операции", "s"),
        ("序号;作业内容;作业时间/s;紧前作业", "s"),
        ("No.;要素作業名;作業時間（秒）;先行作業", "s"),
        ("작업번호;작업명;소요시간(분);선행공정", "min"),
        ("STT;Tên công đoạn;Thời gian (giây);Công đoạn trước", "s"),
        ("No;Elemen Kerja;Waktu Baku (detik);Pendahulu", "s"),
        ("ลำดับ;ชื่องาน;เวลา (วินาที);งานก่อนหน้า", "s"),
    ],
)
def test_headers(header, unit):
    text = f"{header}\n1;Set frame;10;\n2;Fit wheel;20;1\n3;Final check;25;1,2\n"
    product = read(text).product
    assert sketch(text) == "1:10 2:20<1 3:25<1+2"
    assert (product.unit, product.tasks["2"].name) == (unit, "Fit wheel")


@pytest.mark.parametrize(
    ("text", "cause", "columns", "settled"),
    [
        ("id,effort\n1,5\n2,6\n", "time=HEADER", {"time": "B"}, "1:5 2:6"),
        (
            "id,Observed time (s),Standard (s)\n1,5,6\n2,6,7\n",
            "'Observed time (s)' (5, 6) and 'Standard (s)' (6, 7)",
            {"time": "standard (s)"},
            "1:6 2:7",
        ),
        (
            "id;time;x\n1;5;\n2;6;1\n3;4;1,2\n",
            "lists of tasks in 'x'",
            {"predecessors": "x"},
            "1:5 2:6<1 3:4<1+2",
        ),
        (
            "id,time,pred,succ\n1,5,,2\n2,6,1,\n3,4,2,\n",
            "only one of them has 2 → 3",
            {"successors": "none"},
            "1:5 2:6<1 3:4<2",
        ),
        (
            "id,time,Precedence\n1,5,2\n2,6,3\n3,4,\n",
            "lists of tasks in 'Precedence'",
            {"successors": "Precedence"},
            "1:5 2:6<1 3:4<2",
        ),
        ("id,time,side\n1,5,front\n", "side=none", {"side": "none"}, "1:5"),
    ],
)
def test_doubt_is_refused_until_a_flag_settles_it(text, cause, columns, settled):
    assert cause in refusal(text)
    assert sketch(text, columns=columns) == settled


def test_the_same_times_in_two_units_are_not_in_doubt():
    assert sketch("id,time (s),time (min)\n1,90,1.5\n2,30,0.5\n") == "1:90 2:30"


@pytest.mark.parametrize(
    ("header", "cells"),
    [
        ("Previous station", ["", "1", "1"]),
        ("Precedence level", ["1", "2", "2"]),
        ("Next review", ["May", "June", ""]),
        ("Parent assembly", ["Frame", "Frame", "Box"]),
        ("Position", ["Front", "Rear", "Front"]),
        ("Std dev (s)", ["1", "2", "1"]),
        (",Station,Load", [",1,11", ",2,4", ""]),
    ],
)
def test_columns_that_only_sound_like_ours(header, cells):
    text = "id,time,{}\n1,5,{}\n2,6,{}\n3,4,{}\n".format(header, *cells)
    assert sketch(text) == "1:5 2:6 3:4"
    assert header.split(",")[-1] in notes(text)


def test_a_stations_load_is_not_a_tasks_time():
    text = "id,time,station,cycle time\n1,5,1,11\n2,6,1,11\n3,4,2,4\n"
    assert sketch(text) == "1:5@1 2:6@1 3:4@2"


@pytest.mark.parametrize("time", ["", "11"])
def test_the_headings_of_an_outline_are_not_tasks(time):
    assert sketch(f"No,Task,Time\n1,Frame,{time}\n1.1,Cut,5\n1.2,Sew,6\n") == "1.1:5 1.2:6"


def test_a_task_added_after_another_does_not_make_an_outline():
    assert sketch("No,Task,Time\n1,Cut,5\n1.1,Trim,5\n2,Sew,6\n") == "1:5 1.1:5 2:6"


def test_the_lines_cycle_time_is_not_a_tasks_time():
    assert sketch("id,takt time,time\n1,60,5\n2,60,6\n") == "1:5 2:6"


@pytest.mark.parametrize(
    "words", ["l r e b", "LH RH any both", "links rechts egal beide", "G D - deux", "左 右 - 両側"]
)
def test_sides(words):
    rows = "".join(f"{at},5,{word}\n" for at, word in enumerate(words.split(), 1))
    assert sketch(f"id,time,side\n{rows}") == "1:5L 2:5R 3:5 4:5B"


@pytest.mark.parametrize(("first", "second"), [("L/R", "L"), ("E", "D")])
def test_sides_with_two_meanings(first, second):
    message = refusal(f"id,time,side\n1,5,{first}\n2,5,{second}\n")
    assert "Row 2, column C" in message
    assert "may mean" in message


@pytest.mark.parametrize(
    "text",
    [
        "Line study\nModel:,Cart\n\nNo,Task,Time\n1,Cut,5\n2,Sew,6\n3,Pack,7\n\nApproved:,,\n",
        "No,Task,Time\n,FRAME,\n1,Cut,5\n2,Sew,6\n,Subtotal,11\n3,Pack,7\n,Grand total,18\n",
        "No,Task,Time\n1,Cut,5\n2,Sew,6\nNo,Task,Time\n3,Pack,7\n",
        "No,Task,Time\n,,(s)\n1,Cut,5\n2,Sew,6\n3,Pack,7\n",
        "Task,Time\nCut,5\nSew,6\nTotal check,7\nTOTAL,18\nTakt time,10\n",
        "Task,Time\nCut,5\nSew,6\nPack,7\nTiempo total de ensamble,18\n",
        "Task,Time\nCut,5\nSew,6\nPack,7\n,18\n",
    ],
)
def test_titles_totals_and_signatures_are_not_tasks(text):
    assert sketch(text) == "1:5 2:6 3:7"


def test_a_stale_total_is_a_warning():
    told = notes("No,Task,Time\n1,Cut,5\n2,Sew,9\n,Total,11\n")
    assert "row 4 gives a total of 11, but the tasks add up to 14" in told


@pytest.mark.parametrize(
    ("text", "fault"),
    [
        ("Task,Time\nCut,5\nSew,6\n\nCycle time,10\nOperators,2\n", "Row 6: This row has a time"),
        ("Task,Time\nCut,5\n,9\nSew,6\n", "Row 3, column B: This row looks like a total"),
        ("No,Task,Time\n1,Cut,5\n2,Sum,9\n3,Ship,2\n", "Row 3, column C: This row looks like"),
        ("No,Task,Time\n1,Cut,5\n,Pack,7\n3,Ship,2\n", "Row 3, column A: The task id cannot"),
        ("No,Task,Time\n1,Cut,5\n2,Pack,\n3,Ship,2\n", "Row 3, column C: The time is missing"),
    ],
)
def test_a_row_that_may_be_a_task_is_never_dropped(text, fault):
    assert fault in refusal(text)
