import os
import signal
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from random import Random
from time import monotonic, sleep

import pytest

from linewright.domain.solving.goal import Budget, Goal
from linewright.domain.solving.instance.compile import compile_instance
from linewright.domain.solving.search.incumbent import Incumbent
from linewright.infrastructure.solver import optimize, second_core
from linewright.infrastructure.solver.second_process import SecondSearch, start_second_process
from tests.builders import ROOT, vehicle
from tests.checker import faults
from tests.domain.solving.search.lines import plain_line


def partner_for(product):
    incumbent = Incumbent(compile_instance(product), Goal())
    return incumbent, start_second_process(incumbent, SecondSearch(product, Goal(), 0, 600))


def hard_line():
    return plain_line(Random(5), 150, 2, 1000, density=0.05)


def exchange_until(partner, condition):
    deadline = monotonic() + 60
    while not condition():
        assert monotonic() < deadline
        partner.exchange()
        sleep(0.01)


def solved_by_partner_alone():
    incumbent, partner = partner_for(vehicle())
    with closing(partner):
        exchange_until(partner, lambda: incumbent.settled)
    assert partner.process.poll() is not None
    assert not faults(vehicle(), incumbent.instance.schedule_of(incumbent.line))
    return incumbent.best


def test_it_works_from_another_thread_and_imports_nothing_from_the_current_folder(
    tmp_path, monkeypatch
):
    for module in ("pickle", "random", "attrs", "linewright"):
        (tmp_path / f"{module}.py").write_text("raise SystemExit")
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("PYTHONPATH", ".", prepend=os.pathsep)
    with ThreadPoolExecutor() as threads:
        assert threads.submit(solved_by_partner_alone).result() == (15, 8)


@pytest.mark.skipif(sys.platform == "win32", reason="Windows cannot send one process a Ctrl-C")
def test_it_ignores_ctrl_c():
    incumbent, partner = partner_for(hard_line())
    with closing(partner):
        exchange_until(partner, lambda: incumbent.line)
        partner.process.send_signal(signal.SIGINT)
        with pytest.raises(subprocess.TimeoutExpired):
            partner.process.wait(0.5)


def test_it_ends_with_a_script_that_has_no_main_guard_and_dies_suddenly(tmp_path):
    script = tmp_path / "script.py"
    script.write_text(
        f"""if True:
        import os, subprocess, sys
        sys.path.append({str(ROOT)!r})
        from {__name__} import exchange_until, hard_line, partner_for
        print("started", flush=True)
        # The partner gets a copy of this script's output, which then ends only when both have.
        start = subprocess.Popen
        subprocess.Popen = lambda command, **how: start(command, **how | dict(stderr=os.dup(1)))
        incumbent, partner = partner_for(hard_line())
        exchange_until(partner, lambda: incumbent.line)
        os._exit(0)
        """
    )
    assert subprocess.check_output([sys.executable, script], timeout=60).split() == [b"started"]


def test_an_interrupt_leaves_no_process_behind(monkeypatch):
    twins = []

    def start(incumbent, job):
        twins.append(start_second_process(incumbent, job))
        return twins[-1]

    def stopped():
        if twins:
            raise KeyboardInterrupt

    monkeypatch.setattr(
        "linewright.infrastructure.solver.second_process.start_second_process", start
    )
    monkeypatch.setattr(second_core, "_cores", lambda: 2)
    with pytest.raises(KeyboardInterrupt):
        optimize(hard_line(), Goal(), Budget(60, stopped=stopped))
    assert twins[0].process.poll() is not None


def test_the_search_goes_on_when_the_twin_dies():
    incumbent, partner = partner_for(hard_line())
    with closing(partner):
        partner.process.kill()
        partner.process.wait()
        partner.exchange()
    assert (incumbent.line, incumbent.impossible) == (None, False)


@pytest.mark.parametrize("executable", ["/nowhere/python", "plant-tools.exe", "", None])
def test_the_search_goes_on_when_no_twin_can_start(monkeypatch, executable):
    monkeypatch.setattr(sys, "executable", executable)
    monkeypatch.setattr(second_core, "_PATIENCE", 0)
    assert partner_for(vehicle())[1] is None
    assert optimize(vehicle(), Goal(), Budget(300)).lower_bound == 15
