from linewright.cli.terminal import say_table


def test_one_huge_cell_is_whole_and_does_not_pad_every_row(capsys):
    say_table(("Name", "Time"), [("x" * 9000, 1), ("bolt", 2)])
    _, huge, usual = capsys.readouterr().out.splitlines()
    assert (huge.split(), usual.split()) == (["x" * 9000, "1"], ["bolt", "2"])
    assert len(usual) < 600
