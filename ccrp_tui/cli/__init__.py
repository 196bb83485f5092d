"""The `ccrp` command."""

import gc
import sys
import time

from ccrp_tui.solving.processes import SPARE


def main() -> None:
    """Run the command line."""
    # `--time` is the whole command's, so its clock starts before anything heavy is imported.
    began = time.monotonic()
    # Imports and large files make many objects and no garbage.
    gc.set_threshold(2_000_000)
    if (
        sys.argv[1:2] in (["solve"], ["repair"], ["improve"], ["size"])
        and "--solver" not in sys.argv
    ):
        SPARE.start()
    from ccrp_tui.cli.root import run

    try:
        run(began)
    finally:
        gc.freeze()  # Or Python would look for garbage once more as it ends.
