"""The forms' own arithmetic, against the CAD kernel's."""

import subprocess
import sys

import cadquery as cq
import pytest
from pytest import approx

from fab.errors import BuildError
from fab.geometry.outline import Contour, Outline
from fab.model.forms import Plate
from fab.solids.shapes import solid_of
from fab.stock.materials import MATERIALS
from helpers import machine


@pytest.mark.parametrize("design", ["dish", "cooker"])
def test_each_part_has_the_volume_and_centre_that_its_form_says(design):
    for part in machine(design).assembly.parts.values():
        if part.form == "consumable":
            continue
        solid = solid_of(part)
        if part.form != "bought":
            assert solid.Volume() == approx(part.volume, rel=0.002), part.name
        assert cq.Shape.centerOfMass(solid).toTuple() == approx(part.centre.xyz, abs=1.5), part.name


def test_a_formed_sheet_keeps_the_lengths_of_its_flat_pattern():
    gore = next(part for part in machine("cooker").assembly.parts.values() if part.name == "Over gore")
    skins = sorted(solid_of(gore).Faces(), key=lambda face: face.Area())[-2:]
    assert sum(skin.outerWire().Length() for skin in skins) / 2 == approx(gore.outline.outer.length, abs=0.02)


def test_a_solid_that_is_not_what_its_form_says_is_refused():
    outside = Outline(Contour.rectangle(50, 50), (Contour.circle(20, (100, 0)),))
    with pytest.raises(BuildError, match="Odd plate"):
        solid_of(Plate("Odd plate", MATERIALS["mild_steel"], 3, outside))


def test_a_missing_system_library_is_explained(tmp_path):
    (tmp_path / "cadquery.py").write_text('raise ImportError("libGL.so.1: cannot open shared object file")')
    run = subprocess.run([sys.executable, "-m", "fab", "build", "dish"], cwd=tmp_path, capture_output=True, text=True)
    assert run.returncode == 2
    assert "apt-get install libgl1" in run.stderr and "Traceback" not in run.stderr
    assert not (tmp_path / "outputs").exists()
