import json

import pytest

import fab
from helpers import AWKWARD_NAME


@pytest.fixture(scope="session")
def pack(tmp_path_factory):
    """The ready dish, under an awkward name and in an awkward folder."""
    folder = tmp_path_factory.mktemp("pack") / "солнце é"
    return fab.build(fab.load("dish", {"name": AWKWARD_NAME}), folder).folder


@pytest.fixture(scope="session")
def index(pack):
    return json.loads((pack / "pack.json").read_text(encoding="utf-8"))


@pytest.fixture
def design_file(tmp_path):
    def write(content, name="design.toml"):
        path = tmp_path / name
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return path

    return write
