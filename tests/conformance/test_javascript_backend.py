"""The JavaScript backend, which follows spec/ and shares no code with the reference."""

import os
import shutil
from pathlib import Path

import pytest

import taa_conformance

BACKEND = Path(__file__).parents[2] / "conformance" / "backends" / "javascript" / "backend.mjs"


def test_the_javascript_backend_conforms():
    if shutil.which("node") is None:
        if os.environ.get("CI") == "true":
            pytest.fail("CI must have Node 18 or later on its PATH")
        pytest.skip("Node is not installed")
    taa_conformance.assert_conforms(["node", str(BACKEND)], profile="quick")
