from contextlib import ExitStack, suppress

import pytest

from linewright.application.errors import WrongPasswordError
from linewright.domain.errors import RefusedError
from linewright.infrastructure.throttle import (
    MOST_FAILURES,
    WINDOW_SECONDS,
    Throttle,
    ThrottledError,
)


def fail(throttle, name, times, error=WrongPasswordError):
    for _ in range(times):
        with pytest.raises(error, match="wrong one"), throttle.attempt(name):
            raise error("wrong one")


def wait_of(throttle, name):
    try:
        with suppress(KeyError), throttle.attempt(name):
            raise KeyError
    except ThrottledError as error:
        return error.seconds
    return 0


def test_a_name_that_keeps_failing_has_to_wait_in_any_case_of_letters():
    now = [0.0]
    throttle = Throttle(lambda: now[0])
    fail(throttle, "quality", MOST_FAILURES)
    now[0] = 10
    assert wait_of(throttle, " Quality") == WINDOW_SECONDS - 10
    assert wait_of(throttle, "planner") == 0
    now[0] = WINDOW_SECONDS
    assert wait_of(throttle, "quality") == 0


def test_the_right_password_clears_the_count_and_other_refusals_leave_it():
    throttle = Throttle()
    fail(throttle, "quality", MOST_FAILURES - 1)
    with throttle.attempt("quality"):
        pass
    fail(throttle, "quality", MOST_FAILURES - 1)
    fail(throttle, "quality", 3, RefusedError)
    fail(throttle, "quality", 1)
    assert wait_of(throttle, "quality")


def test_guesses_that_are_still_running_count():
    throttle = Throttle()
    with ExitStack() as running:
        for _ in range(MOST_FAILURES):
            running.enter_context(throttle.attempt("quality"))
        assert wait_of(throttle, "quality")
