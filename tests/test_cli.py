import json
import os
import subprocess
import sys

import pytest
from pypdf import PdfReader

import fab
from fab.cli import main


@pytest.fixture
def run(capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return lambda *arguments: (main(arguments), *capsys.readouterr())


def test_the_names_that_programs_may_rely_on():
    assert sorted(fab.__all__) == ["BuildError", "Design", "DesignError", "HeliofabError", "Pack", "build", "load"]


def test_list(run):
    assert {"dish", "bifocal", "cooker"} <= {design["name"] for design in json.loads(run("list", "--json")[1])}
    assert run("list")[1].count("\n") == len(json.loads(run("list", "--json")[1]))


def test_figures_with_settings(run):
    status, out, _ = run(
        "figures", "DISH", "--set", "reflector.aperture=2 m", "--set", "shop.sheet=[2000,1000]", "--json"
    )
    assert (status, json.loads(out)["aperture_mm"]) == (0, 2000)
    assert "842.8 mm" in run("figures", "dish")[1]


def test_new_writes_a_file_that_can_be_used_and_never_overwrites_one(run, tmp_path):
    assert run("new", "cooker", "мои/плита.toml", "--set", "name=1400")[0] == 0
    design = fab.load(tmp_path / "мои/плита.toml")
    assert (design.name, design.figures["focal_length_mm"]) == ("1400", 280)
    status, _, error = run("new", "dish", "мои/плита.toml")
    assert status == 2 and "exists already" in error
    assert fab.load(tmp_path / "мои/плита.toml").name == "1400"


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (("figures", "dsih"), "Did you mean dish?"),
        (("figures", "."), "is a folder"),
        (("figures", "dish", "--set", "reflector.aperture"), "section.key=value"),
        (("build", "dish", "--set", "reflector.aperture=1,400"), "reflector.aperture"),
        (("build", "dish", "-o", __file__), "is not a folder"),
    ],
)
def test_a_refusal_is_one_line_and_status_2(run, tmp_path, arguments, words):
    status, out, error = run(*arguments)
    assert (status, out, error.count("\n")) == (2, "", 1)
    assert words in error
    assert not list(tmp_path.iterdir())


def test_a_refusal_as_json(run):
    assert json.loads(run("figures", "dish", "--set", "site.latitude=nan", "--json")[1])["key"] == "site.latitude"


def test_a_design_that_fails_still_gets_its_pack_marked_and_status_1(run, tmp_path):
    status, out, error = run("build", "cooker", "--set", "struts.section=rod 5", "--set", "name=../thin struts")
    folder = tmp_path / "outputs" / "thin-struts"
    assert status == 1 and "Change struts.section." in error
    assert "Drawings" in error and "thin-struts" in out
    assert all("FAILS ITS CHECKS" in page.extract_text() for page in PdfReader(folder / "drawings.pdf").pages)
    assert not all(check["passed"] for check in json.loads((folder / "pack.json").read_bytes())["checks"])


def test_figures_needs_neither_the_cad_kernel_nor_the_writers():
    code = "import sys, fab.cli; fab.cli.main(['figures', 'dish']); print(*sys.modules)"
    modules = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True).stdout.split()
    assert "shapely" in modules
    assert not {"cadquery", "OCP", "ezdxf", "reportlab", "numba", "scipy"} & set(modules)


def test_a_console_that_cannot_show_a_name_gets_no_traceback(tmp_path):
    command = [sys.executable, "-m", "fab", "new", "dish", str(tmp_path / "太陽.toml")]
    assert subprocess.run(command, env={**os.environ, "PYTHONIOENCODING": "ascii"}, capture_output=True).returncode == 0
