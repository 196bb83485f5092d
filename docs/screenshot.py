"""Make the README's picture from the real app: `python docs/screenshot.py`."""

import asyncio
import os
import tempfile
from pathlib import Path

from ccrp_tui.app.main import RosterApp
from ccrp_tui.app.state.desk import Desk

DOCS = Path(__file__).resolve().parent
SIZE = (146, 38)


async def screenshot() -> str:
    """The sample as it opens, after `n` has gone to its first short rest."""
    app = RosterApp(Desk.open(DOCS.parent / "samples" / "group.toml"), theme="dark")
    async with app.run_test(size=SIZE) as pilot:
        await pilot.press("n", "n")
        return app.export_screenshot(title="ccrp samples/group.toml", simplify=True)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as empty:
        # Neither the author's unsaved work nor their taste in colour belongs in the picture.
        os.environ["XDG_STATE_HOME"] = empty
        os.environ.pop("NO_COLOR", None)
        (DOCS / "screenshot.svg").write_text(asyncio.run(screenshot()), encoding="utf-8")
