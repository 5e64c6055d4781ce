"""The entry point of the process."""

import gc
import signal
import sys


def start() -> None:
    interrupted = False

    def interrupt(*_: object) -> None:
        nonlocal interrupted
        interrupted = True
        raise KeyboardInterrupt

    try:
        if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
            signal.signal(signal.SIGINT, interrupt)
        # Most commands are over in a tenth of a second. Collecting garbage among the modules, while
        # they load and again at exit, would add a good part of that.
        gc.set_threshold(50_000)
        from .main import main

        main(prog_name="linewright")
    except (KeyboardInterrupt, Exception):
        # A module that is interrupted as it loads may raise an error of its own instead.
        if not interrupted:
            raise
        sys.exit("\nAborted!")
    finally:
        gc.freeze()


if __name__ == "__main__":
    start()
