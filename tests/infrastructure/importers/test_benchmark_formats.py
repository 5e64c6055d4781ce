import pytest

from .making import read, refusal, sketch

TAGGED = """<number of tasks>
3

<cycle time>
10
<order strength>
0,667

<task times>
1 5
2 6
3 4
<task directions>
1 L
2 R
3 E
<precedence relations>
1,2
1,3

<end>"""
IN2 = "3\n5\n6\n4\n1,2\n1,3\n-1,-1\n"


@pytest.mark.parametrize("ending", ["\n", "\r\n", "\r"])
def test_both_formats_are_known_by_content(ending):
    assert sketch(TAGGED.replace("\n", ending)) == "1:5L 2:6R<1 3:4<1"
    assert sketch(IN2.replace("\n", ending)) == "1:5 2:6<1 3:4<1"


def test_a_tagged_file_gives_the_line():
    product = read(TAGGED).product
    assert (product.sides, product.number(product.cycle)) == (2, 10)
    assert product.number(read(TAGGED, cycle="12").product.cycle) == 12
    sized = read(TAGGED.replace("cycle time", "mated-station number"))
    assert (sized.product.cycle, sized.positions) == (None, 10)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (TAGGED.removesuffix("<end>"), "cut short"),
        (TAGGED.replace("3 4\n", ""), "announces 3 tasks, and gives 2"),
        (TAGGED.replace("2 6", "2 -6"), "Line 11: The time '-6' is negative"),
        (TAGGED.replace("1,3", "2,1"), "loop"),
        (IN2.replace("1,3", "1,9"), "Line 6: There is no task '9'"),
        (IN2.replace("6\n", ""), "announces 3 tasks, and gives 2"),
    ],
    ids=["end", "count", "negative", "loop", "unknown task", "IN2 count"],
)
def test_faults(text, cause):
    assert cause in refusal(text)


def test_options_for_tables_do_not_apply():
    assert "--sheet cannot apply" in refusal(IN2, sheet="1")
