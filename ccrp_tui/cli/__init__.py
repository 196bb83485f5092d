"""The `ccrp` command."""

import gc
import time


def main() -> None:
    # `--time` is the whole command's, so its clock starts before anything heavy is imported.
    began = time.monotonic()
    # Imports make many objects and no garbage.
    gc.set_threshold(50_000)
    from ccrp_tui.cli.root import run

    run(began)
