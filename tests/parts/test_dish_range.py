"""Seeded properties, over all sizes and all keys."""

import math
import random

import pytest
from pytest import approx
from scipy.cluster.hierarchy import DisjointSet

from fab.collectors import collectors, work_out
from fab.design.parameters import Choice, Count, Flag, Number, Size
from fab.design.writing import filled_file
from fab.errors import DesignError
from fab.stock.sections import STOCK
from helpers import Solids

CORNERS = [(aperture, angle) for aperture in (500, 4000) for angle in (20, 30, 55, 56, 105, 110)]


def some_size(seed):
    draw = random.Random(seed)
    return round(500 * 8 ** draw.random()), round(draw.uniform(30, 105), 1)


@pytest.fixture
def dish(design_file):
    return lambda keys: work_out(design_file('kind = "dish"'), keys)


def assert_all_joined(assembly):
    groups = DisjointSet(range(len(assembly.placements)))
    for joint in assembly.joints:
        for index in (*joint.members, *joint.fasteners):
            groups.merge(index, joint.members[0])
    solid = [i for i, p in enumerate(assembly.placements) if p.part.form != "consumable" and not p.group.is_tool]
    assert len({groups[i] for i in solid}) == 1


@pytest.mark.parametrize(("aperture", "angle"), CORNERS + [some_size(seed) for seed in range(40)])
def test_any_size_gives_a_sound_machine_from_two_keys(dish, aperture, angle):
    assembly = dish({"reflector.aperture": aperture, "reflector.rim_angle": angle}).assembly
    figures = assembly.figures
    assert not assembly.failures
    assert math.degrees(math.atan2(aperture / 2, figures["focal_length_mm"] - figures["depth_mm"])) == approx(angle)
    assert figures["strut_diameter_mm"] >= max(figures["strut_euler_diameter_mm"], figures["strut_rankine_diameter_mm"])
    assert figures["spill_percent"] < 2
    assert figures["mirror_shapes"] <= 14
    assert figures["hinge_height_mm"] > aperture / 2
    glass_m2 = sum(p.part.mass_kg for p in assembly.placements if p.part.role == "mirror") / 7.5
    assert 0.7 < glass_m2 / figures["surface_area_m2"] < 1
    assert_all_joined(assembly)


@pytest.mark.parametrize(
    "keys",
    [
        {"reflector.aperture": 500, "reflector.rim_angle": 105, "site.latitude": -50},
        {"reflector.aperture": 500, "reflector.rim_angle": 30, "site.latitude": 0},
        {"reflector.aperture": 4000, "reflector.rim_angle": 105},
        {"reflector.aperture": 4000, "reflector.rim_angle": 30},
        {"shell.gores": 16, "support.rib": "rod 10", "receiver.coil": "serpentine", "receiver.glazed": False},
        {"shop.sheet": [500, 450], "shop.bar_length": 2500, "struts.count": 4, "support.ring": "box 20x20x2"},
    ],
    ids=str,
)
def test_the_extremes_fit_together_as_solids(dish, keys):
    assert Solids(dish(keys).assembly).faults() == {}


def any_value(parameter, draw):
    if isinstance(parameter, Count | Number):
        least = max(parameter.least, 0.5)
        value = least * (parameter.most / least) ** draw.random()
        return round(value) if isinstance(parameter, Count) else round(value, 1)
    if isinstance(parameter, Choice):
        return draw.choice(list(parameter.options))
    if isinstance(parameter, Flag):
        return draw.random() < 0.5
    if isinstance(parameter, Size):
        return [draw.choice([600, 1000, 2000, 3000]), draw.choice([500, 1000])]
    return draw.choice(STOCK[draw.choice(parameter.kinds)][:10]).spelling


FREE_KEYS = [key for key in collectors()["dish"].keys if key.key != "name"]


@pytest.mark.parametrize("parameter", FREE_KEYS, ids=lambda parameter: parameter.key)
def test_any_value_of_any_key_is_made_or_refused_and_its_filled_file_repeats_it(dish, design_file, parameter):
    draw = random.Random(parameter.key)
    aperture, angle = some_size(parameter.key)
    keys = {"reflector.aperture": aperture} | ({} if parameter.one_of else {"reflector.rim_angle": angle})
    for chosen in (parameter, *draw.sample([key for key in FREE_KEYS if not key.one_of], 2)):
        keys[chosen.key] = any_value(chosen, draw)
    try:
        first = dish(keys)
    except DesignError as error:
        assert error.key in {key.key for key in FREE_KEYS} and error.key in str(error)
        return
    assert_all_joined(first.assembly)
    again = work_out(design_file(filled_file("dish", first.values), "filled.toml"), {})
    assert again.assembly.parts == first.assembly.parts
    assert again.assembly.figures == first.assembly.figures
    assert set(again.values.used) <= set(again.values.given)
