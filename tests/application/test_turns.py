"""The threads of one server take turns at a product."""

from concurrent.futures import ThreadPoolExecutor
from threading import Event, Thread

import pytest

from linewright.application.history import turns
from linewright.infrastructure import api
from tests.stores import small


def test_no_thread_has_to_decide_again(store):
    cart, decided = small(store), []

    class Counted:
        def __init__(self, number):
            self.edit = api.SetTitle(str(number))

        def decide(self, product):
            decided.append(self)
            return self.edit.decide(product)

    with ThreadPoolExecutor(8) as pool:
        outcomes = list(pool.map(cart.apply, map(Counted, range(40))))
    assert sorted(outcome.revision for outcome in outcomes) == [*range(2, 42)]
    assert len(decided) == 40


def test_a_refusal_ends_a_turn(store):
    cart = small(store)
    with pytest.raises(api.RefusedError):
        cart.redo()
    other = Thread(target=cart.undo, daemon=True)
    other.start()
    other.join(30)
    assert cart.revision == 2


def test_only_a_process_whose_threads_queue_rests_for_the_others(monkeypatch):
    rests, waiting, product = [], Event(), turns.Turns()
    monkeypatch.setattr(turns.time, "sleep", rests.append)

    def take_turn():
        waiting.set()
        with product.taking():
            pass

    for _ in range(100):
        take_turn()
    assert rests == []
    waiting.clear()
    with ThreadPoolExecutor() as pool, product.taking():
        pool.submit(take_turn)
        waiting.wait()
        Event().wait(0.2)
    assert len(rests) == 1
