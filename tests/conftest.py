import os
import subprocess
import sys

import pytest


@pytest.hookimpl(tryfirst=True)
def pytest_sessionstart(session):
    """Compile the search once, into pytest's own cache, so that no test depends on its order."""
    if not hasattr(session.config, "workerinput"):
        folder = session.config.rootpath / ".pytest_cache" / "kernel"
        os.environ["NUMBA_CACHE_DIR"] = str(folder)
        subprocess.run([sys.executable, "-m", "ccrp_anneal.engine"], check=True)
