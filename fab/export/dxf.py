"""DXF for cutters: R2000, in mm, each contour one closed polyline or a circle, and no text."""

from __future__ import annotations

import math
from collections.abc import Iterable
from pathlib import Path

import ezdxf.filemanagement
import shapely
from ezdxf import units, zoom
from ezdxf.document import Drawing

from ..cutting.plan import NestedSheet
from ..geometry.outline import Contour, Move, Outline, Point, Stroke, Vertex
from ..geometry.space import snap
from . import strokes

LAYERS = {"OUTER": 7, "HOLES": 1, "MARK": 5, "SHEET": 8}  # and their colour numbers
# Readers that match points by relative error, as ezdxf does, see a gap where a very flat arc ends at exactly zero.
OFF_AXES = 10.0
CHORD_ERROR = 0.003
ID_HEIGHT = 10.0  # at most


def write_part(outline: Outline, path: Path) -> None:
    document = _document()
    _draw(document, outline.moved(Move(OFF_AXES - outline.bounds[0], OFF_AXES - outline.bounds[1])))
    _save(document, (outline.size[0] + 2 * OFF_AXES, outline.size[1] + 2 * OFF_AXES), path)


def write_sheet(sheet: NestedSheet, path: Path) -> None:
    document = _document()
    _contour(document, Contour.box(0, 0, *sheet.size), "SHEET")
    for cut in sheet.cuts:
        _draw(document, cut.outline)
        _marks(document, _label(cut.id, cut.outline))
    _save(document, sheet.size, path)


def _label(id_: str, outline: Outline) -> list[Stroke]:
    """In the widest stretch of metal, as large as fits there."""
    centre, edge = shapely.get_coordinates(shapely.maximum_inscribed_circle(outline.shape, 0.5)).tolist()
    height = min(ID_HEIGHT, 1.7 * math.dist(centre, edge) / math.hypot(strokes.width(id_, 1), 1))
    return strokes.strokes(id_, (centre[0], centre[1]), height)


def _document() -> Drawing:
    document = ezdxf.filemanagement.new("R2000", units=units.MM)
    document.header["$MEASUREMENT"] = 1
    for name, colour in LAYERS.items():
        document.layers.add(name, color=colour)
    return document


def _draw(document: Drawing, outline: Outline) -> None:
    """In the order to work: marks and holes while the part is still held by the sheet."""
    _marks(document, outline.marks)
    for hole in outline.holes:
        _contour(document, hole.running(False) if not hole.as_circle else hole, "HOLES")
    _contour(document, outline.outer.running(True), "OUTER")


def _contour(document: Drawing, contour: Contour, layer: str) -> None:
    if circle := contour.as_circle:
        (x, y), diameter = circle
        document.modelspace().add_circle((snap(x, 5), snap(y, 5)), snap(diameter / 2, 5), {"layer": layer})
    else:
        points = [(snap(x, 5), snap(y, 5), snap(bulge, 10)) for x, y, bulge in _closing_straight(contour)]
        document.modelspace().add_lwpolyline(points, "xyb", close=True, dxfattribs={"layer": layer})


def _closing_straight(contour: Contour) -> list[Vertex]:
    """The vertices, starting so that the last edge is straight.

    A reader computes an arc's end from its centre, so a closing arc misses the start by a rounding error and can
    seem to cross it. A contour of arcs alone gives up the end of its flattest one to a chord.
    """
    edges = list(contour.edges)
    last = max(range(len(edges)), key=lambda i: round(edges[i].radius, 3) if edges[i].bulge else math.inf)
    vertices, edge = [*contour.vertices[last + 1 :], *contour.vertices[: last + 1]], edges[last]
    if edge.bulge:
        kept = 1 - min(math.sqrt(8 * edge.radius * CHORD_ERROR) / edge.length, 0.5)
        vertices[-1:] = [(*edge.start, math.tan(edge.angle * kept / 4)), (*edge.point(kept), 0.0)]
    return vertices


def _marks(document: Drawing, marks: Iterable[Stroke]) -> None:
    for mark in marks:
        document.modelspace().add_lwpolyline([(snap(x), snap(y)) for x, y in mark], "xy", dxfattribs={"layer": "MARK"})


def _save(document: Drawing, size: Point, path: Path) -> None:
    space = document.modelspace()
    space.dxf.extmin, space.dxf.extmax = (0, 0, 0), (snap(size[0]), snap(size[1]), 0)
    zoom.window(space, (0, 0), size)
    path.parent.mkdir(parents=True, exist_ok=True)
    document.saveas(path)
