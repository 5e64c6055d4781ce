"""Encodings, separators and quotation marks."""

import pytest

from .making import read, refusal, sketch


def named(names):
    return "id,name,time\n" + "".join(f"{at},{name},5\n" for at, name in enumerate(names, 1))


@pytest.mark.parametrize(
    ("encoding", "text"),
    [
        *((each, "Tür;安装") for each in "utf-8 utf-8-sig utf-16 utf-16-le utf-32".split()),
        *((each, "Tür einhängen;Schraube lösen") for each in ("cp1252", "cp850", "mac_roman")),
        ("cp1252", "Ø8 bolt 90°;Worker’s check"),
        ("cp1252", "Montagem da direção;Inspeção"),
        ("cp1250", "Montaż koła;Przykręć śruby"),
        ("cp1250", "Přední kolo;Řetěz"),
        ("cp852", "Montaż koła;Przykręć śruby;Łańcuch"),
        ("cp1254", "Kapı takma;Cıvata sıkma"),
        ("cp1251", "Установить раму;Закрепить левый кронштейн;Закрепить правый кронштейн"),
        ("cp932", "フレームを置く;最終検査"),
        ("cp949", "프레임 설치;왼쪽 브래킷 조립"),
        ("gbk", "安装车架;安装左支架;布置线束;最终检查"),
        ("big5", "安裝車架;最終檢查"),
        ("cp874", "ติดตั้งล้อ;ตรวจสอบ"),
    ],
)
def test_names_survive_their_encoding(encoding, text):
    names = text.split(";")
    product = read(named(names).encode(encoding)).product
    assert [task.name for task in product.tasks.values()] == names


def test_an_unclear_code_page_is_refused_until_it_is_named():
    data = named(["安装"]).encode("gbk")
    assert "--encoding" in refusal(data)
    assert read(data, encoding="gbk").product.tasks["1"].name == "安装"


def test_a_stray_byte_in_utf8_names_its_line():
    assert "Line 4" in refusal(named(["Tür", "Größe"]).encode() + b"3,\xff,5\n")


@pytest.mark.parametrize(
    "text",
    [
        'id,time,pred\r\n1,5,\r\n2,6.5,1\r\n3,4,"1,2"\r\n',
        "id;time;pred\r1;5;\r2;6,5;1\r3;4;1,2",
        "id\ttime\tpred\n1\t5\n2\t6,5\t1\n3\t4\t1, 2\n",
        "sep=;\nid;time;pred\n1;5;\n2;6,5;1\n3;4;1,2\n;;\n;;\n",
        " ID , TIME , Pred \n 1 , 5 , \n\n 2 , 6.5 , 1 \n,,\n3,4,1 2\n",
        "id   time   pred\n1    5      -\n2    6.5    1\n3    4      1,2\n",
        "| id | time | pred |\n|---|---|---|\n| 1 | 5 | - |\n| 2 | 6.5 | 1 |\n| 3 | 4 | 1,2 |\n",
        '"id,time,pred"\n"1,5,"\n"2,6.5,1"\n"3,4,""1,2"""\n',
        "id,time,pred\n1,5,\n2,6.5,1\n3,4,1,2\n",
        "id,time,pred 1,pred 2\n1,5,,\n2,6.5,1,\n3,4,1,2\n",
        ",id,time,pred\n0,1.0,5,\n1,2.0,6.5,1.0\n2,3.0,4,1;2\n",
        '1,5,\n2,6.5,1\n3,4,"1,2"\n',
    ],
)
def test_layouts_of_text(text):
    assert sketch(text) == "1:5 2:6.5<1 3:4<1+2"


def test_an_inch_mark_is_not_a_quotation():
    assert read(named(['Fit 5" wheel', "Check"])).product.tasks["1"].name == 'Fit 5" wheel'


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ('id,name,time\n1,"a,5\n2,b,6\n', "quotation marks do not pair up"),
        ('id,time,name\n1,5,a\n2,6,"b\n', "quotation marks do not pair up"),
        ("task,time\n1,5,5\n2,6,25\n", "Row 2: The row has more cells than the header"),
        ("id,time\n", "no tasks"),
        (b"", "is empty"),
        (b"%PDF-1.7\n", "not a kind of file"),
        ("<html><table></table></html>", "web page"),
    ],
)
def test_text_that_cannot_be_read(content, cause):
    assert cause in refusal(content)
