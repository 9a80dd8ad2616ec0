import itertools
import random
from collections import Counter

import pytest
import shapely
from pytest import approx

from fab.cutting import glass
from fab.cutting.bars import cut_bars
from fab.cutting.layout import Blank
from fab.cutting.nesting import nest, turns_that_fit
from fab.geometry.outline import Contour, Move, Outline


def polygon(*corners):
    return Outline(Contour.polygon(corners))


def assert_sound(sheets, blanks, size, gap, margin):
    assert Counter(cut.id for sheet in sheets for cut in sheet) == {blank.id: blank.quantity for blank in blanks}
    areas = {blank.id: blank.outline.outer.signed_area for blank in blanks}
    room = shapely.box(margin, margin, size[0] - margin, size[1] - margin).buffer(0.01)
    for sheet in sheets:
        assert all(room.contains(cut.outline.shape) for cut in sheet)
        assert all(cut.outline.outer.signed_area == approx(areas[cut.id]) for cut in sheet)  # and so not flipped
        for a, b in itertools.combinations((cut.outline.shape for cut in sheet), 2):
            assert a.distance(b) >= gap if gap else a.intersection(b).area < 1e-3


@pytest.mark.parametrize("seed", range(6))
def test_any_mix_of_shapes_stays_apart_and_on_the_sheet(seed):
    draw = random.Random(seed)
    a, b = draw.uniform(120, 300), draw.uniform(20, 80)
    outlines = [
        Outline.ring(a + 80, a),
        polygon((0, 0), (a, 0), (a, b), (b, b), (b, a), (0, a)),
        polygon((0, -b / 4), (2 * a, -b), (2 * a, b), (0, b / 4)),
        Outline(Contour.arc_slot(a, b, 10, 130)),
        Outline(Contour.circle(b)),
    ]
    blanks = [Blank(f"P{i}", outline, draw.randint(1, 6)) for i, outline in enumerate(outlines)]
    gap = draw.uniform(2, 10)
    sheets = nest(blanks, (1000, 600), gap, 10)
    assert_sound(sheets, blanks, (1000, 600), gap, 10)
    assert sheets == nest(blanks, (1000, 600), gap, 10)


def test_wedges_lie_head_to_tail():
    """As rectangles, five would fill the sheet."""
    blanks = [Blank("P1", polygon((0, -10), (480, -90), (480, 90), (0, 10)), 8)]
    assert len(nest(blanks, (1000, 500), 5, 5)) == 1


def test_a_small_part_goes_into_the_hole_of_a_ring():
    blanks = [Blank("P1", Outline.ring(400, 340), 1), Blank("P2", Outline(Contour.circle(300)), 1)]
    sheets = nest(blanks, (430, 430), 5, 10)
    assert len(sheets) == 1
    assert_sound(sheets, blanks, (430, 430), 5, 10)


def test_a_part_drawn_at_a_slant_is_turned_to_fit():
    strip = Outline(Contour.rectangle(900, 40)).moved(Move(degrees=37))
    assert turns_that_fit(strip, (1000, 100), 10)
    assert not turns_that_fit(strip, (910, 100), 10)


def test_glass_is_laid_so_that_every_score_runs_from_edge_to_edge():
    blanks = [
        Blank(f"P{w}", polygon((0, -w), (90, -w - flare), (90, w + flare), (0, w)), 20)
        for w, flare in ((30, 12), (55, 11))
    ]
    sheets = glass.lay_out(blanks, (900, 400))
    assert_sound(sheets, blanks, (900, 400), 0, 0)
    for sheet in sheets:
        rows = Counter((round(cut.outline.bounds[1], 3), round(cut.outline.bounds[3], 3)) for cut in sheet)
        assert sorted(rows) == [(90 * i, 90 * (i + 1)) for i in range(len(rows))]
    first_row = [cut.outline.shape for cut in sheets[0][:10]]
    assert shapely.union_all(first_row).convex_hull.area == approx(10 * 90 * 72)  # no waste between like tiles


def test_bars_allow_for_the_saw():
    assert len(cut_bars([("P1", 2000)] * 3, 6000)) == 2
    assert len(cut_bars([("P1", 1998)] * 3, 6000)) == 1
    assert len(cut_bars([("P1", 1000), ("P2", 2500), ("P3", 4900), ("P4", 3400)], 6000)) == 2
