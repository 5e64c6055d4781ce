import pytest


def test_the_check_finds_a_nameless_button_and_faint_text(bench, accessible):
    bench.open()
    accessible(bench.page)
    bench["main"].evaluate(
        """main => {
            const faint = Object.assign(document.createElement("p"), { textContent: "Faint" });
            Object.assign(faint.style, { color: "#ccc", background: "white" });
            main.prepend(document.createElement("button"), faint);
        }"""
    )
    with pytest.raises(AssertionError, match=r"(?s)button-name.*color-contrast"):
        accessible(bench.page)
