"""NYISO's own files are no part of the project. Tests that need them skip where they are absent."""

import os
from pathlib import Path

import pytest

DATA = Path(os.environ.get("NYISO_DATA") or Path(__file__).parents[3] / "shared" / "data")
needs_real_files = pytest.mark.skipif(
    not DATA.is_dir(), reason="NYISO's files are absent; NYISO_DATA names their folder"
)
