"""The mesh of each form of part."""

from __future__ import annotations

import math
from collections.abc import Sequence
from itertools import accumulate

import numpy as np
from manifold3d import Manifold, OpType

from ..errors import BuildError
from ..geometry.space import Vec
from ..model.assembly import Assembly
from ..model.forms import Bar, Bought, ConeSheet, Consumable, FoldedSheet, FormedSheet, Part, Plate
from ..model.primitives import Primitive, Prism, Turned
from .formed import formed
from .lofts import Array, Loops, along, chords, loft, prism, spun, turned
from .mesh import Mesh


def meshes_of(assembly: Assembly, *, rough: bool = False) -> dict[str, Mesh]:
    """`rough` ones are for the screen: curved bars, which have most of the triangles, get chords twice as long."""
    return {id_: mesh_of(part, rough=rough) for id_, part in assembly.parts.items() if not isinstance(part, Consumable)}


def mesh_of(part: Part, *, rough: bool = False) -> Mesh:
    """In the part's own axes."""
    mesh = _mesh(part, rough)
    if not len(mesh.triangles):
        raise BuildError(f'"{part.name}" could not be made as a closed mesh.')
    return mesh


def _mesh(part: Part, rough: bool) -> Mesh:
    match part:
        case Plate():
            return prism(part.outline, part.thickness)
        case FormedSheet():
            return formed(part)
        case ConeSheet():
            return _cone(part)
        case FoldedSheet():
            return _folded(part)
        case Bar():
            return _boolean([_bar(part, rough), *map(_primitive, part.drills)], OpType.Subtract)
        case Bought():
            return _boolean(list(map(_primitive, part.shape)), OpType.Add)
    raise TypeError(f"a {part.form} has no solid")


def _boolean(meshes: Sequence[Mesh], operation: OpType) -> Mesh:
    if len(meshes) == 1:
        return meshes[0]
    firsts = accumulate((int(mesh.faces.max()) + 1 for mesh in meshes[:-1]), initial=0)
    return Mesh.of(Manifold.batch_boolean(list(map(Mesh.solid, meshes, firsts)), operation))


def _primitive(piece: Primitive) -> Mesh:
    if isinstance(piece, Prism):
        return prism(piece.outline, piece.height).placed(piece.pose)
    if isinstance(piece, Turned):
        return turned(piece.profile)
    loops = Loops.of(piece.section.outline)
    return loft(loops, *along(loops, piece.path))


def _bar(bar: Bar, rough: bool) -> Mesh:
    """Undrilled. A slanting end runs out straight, from the last of the bar that is whole."""

    def on_cut(ring: Array, way: Vec, point: Vec, cut: Vec | None) -> list[Array]:
        return [ring + np.outer((point.dot(cut) - ring @ cut.xyz) / way.dot(cut), np.array(way.xyz))] if cut else []

    core = bar.core
    stride = 2 if rough and not core.is_straight else 1
    loops = Loops.of(bar.section.outline, stride)
    places, runs = along(loops, core, stride)
    first = on_cut(places[0], core.direction, bar.path.start, bar.ends[0])
    last = on_cut(places[-1], core.heading, bar.path.end, bar.ends[1])
    if core.is_straight:
        return loft(loops, np.array([*(first or places[:1]), *(last or places[-1:])]), [0])
    return loft(loops, np.array([*first, *places, *last]), runs[: len(first)] + runs + runs[-1:] * len(last))


def _cone(sheet: ConeSheet) -> Mesh:
    corners = (sheet.point(slant, lift) for slant, lift in ((0, -0.5), (1, -0.5), (1, 0.5), (0, 0.5)))
    loops, wrap = Loops.polygon((corner.x, corner.z) for corner in corners), math.radians(sheet.WRAP_DEG)
    steps = chords(sheet.wide, wrap)
    return loft(loops, spun(loops, np.linspace(0, wrap, steps + 1)), [0] * steps)


def _folded(sheet: FoldedSheet) -> Mesh:
    loops = Loops.polygon(((sheet.low, -0.5), (sheet.high, -0.5), (sheet.high, 0.5), (sheet.low, 0.5)))
    rims = np.array([[corner.xyz for corner in sheet.rim(*point)] for point in loops.points.tolist()])
    return loft(loops, np.ascontiguousarray(rims.transpose(1, 0, 2)), range(sheet.facets))
