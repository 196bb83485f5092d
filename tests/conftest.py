import os

import pytest

from tests.support import compile_solvers


@pytest.hookimpl(tryfirst=True)
def pytest_sessionstart(session):
    """Compile the solvers once, into pytest's own cache, so that no test depends on its order."""
    if not hasattr(session.config, "workerinput"):
        folder = session.config.rootpath / ".pytest_cache" / "kernel"
        os.environ["NUMBA_CACHE_DIR"] = str(folder)
        compile_solvers()
