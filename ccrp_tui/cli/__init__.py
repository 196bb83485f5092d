"""The `ccrp` command."""

import time


def main() -> None:
    # `--time` is the whole command's, so its clock starts before anything heavy is imported.
    began = time.monotonic()
    from ccrp_tui.cli.root import run

    run(began)
