"""The entry point of the process."""

import gc


def start() -> None:
    # Most commands are over in a tenth of a second. Collecting garbage among the modules, while
    # they load and again at exit, would add a good part of that.
    gc.set_threshold(50_000)
    from .main import main

    try:
        main(prog_name="linewright")
    finally:
        gc.freeze()


if __name__ == "__main__":
    start()
