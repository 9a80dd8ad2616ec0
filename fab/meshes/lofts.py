"""Meshes that are an outline, carried from one place to the next."""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np
from manifold3d import triangulate
from numpy.typing import NDArray

from ..geometry.outline import Contour, Outline, Point
from ..geometry.path import Path
from ..geometry.space import Vec
from .mesh import Mesh

Array = NDArray[np.float64]
Indices = NDArray[np.int64]

DEFLECTION = 0.1  # mm, between a chord and its arc
ANGLE = 0.4  # radians that one chord may span


def chords(radius: float, angle: float, deflection: float = DEFLECTION) -> int:
    return max(1, math.ceil(abs(angle) / min(ANGLE, math.sqrt(8 * deflection / max(radius, 1e-9))) - 1e-6))


@dataclass(frozen=True)
class Loops:
    """An outline as polygons. The side from each point to its `following` one lies on the edge that `edges` numbers."""

    points: Array
    following: Indices
    edges: Indices
    sizes: list[int]

    @staticmethod
    def of(outline: Outline, stride: int = 1) -> Loops:
        """Its chords are `stride` times as long as usual."""
        points: list[Point] = []
        following, edges, sizes, number = [], [], [], 0
        for contour in (outline.outer.running(True), *(hole.running(False) for hole in outline.holes)):
            first, circle = len(points), len(contour.vertices) == 2 and len({v[2] for v in contour.vertices}) == 1
            for edge in (edge for edge in contour.edges if math.dist(edge.start, edge.end) > 1e-7):
                steps = chords(edge.radius, edge.angle / stride) if edge.bulge else 1
                steps += steps % 2 * circle  # so that it reaches its full diameter both ways
                points += [edge.point(i / steps) for i in range(steps)]
                edges += [number] * steps
                number += not circle
            following += [*range(first + 1, len(points)), first]
            sizes.append(len(points) - first)
            number += circle
        return Loops(np.array(points, float), np.array(following), np.array(edges), sizes)

    @staticmethod
    def polygon(points: Iterable[Point]) -> Loops:
        return Loops.of(Outline(Contour.polygon(points)))

    @property
    def rings(self) -> list[Array]:
        return np.split(self.points, np.cumsum(self.sizes)[:-1])


def loft(loops: Loops, places: Array, runs: Sequence[int], *, closed: bool = False) -> Mesh:
    """`places` holds the loops' points at each station. Steps with the same number in `runs` make one face."""
    stations, size, _ = places.shape
    here = np.arange(len(runs))[:, None] * size
    there = (here + size) % (stations * size)
    a, b, c, d = here + np.arange(size), here + loops.following, there + loops.following, there + np.arange(size)
    triangles = [np.stack([a, b, c, a, c, d], axis=2).reshape(-1, 3)]
    faces = [(2 + np.array(runs)[:, None] * (loops.edges[-1] + 1) + loops.edges).repeat(2)]
    if not closed:
        cap = np.array(triangulate(loops.rings), np.int64)
        triangles += [cap[:, ::-1], cap + (stations - 1) * size]
        faces += [np.full(len(cap), end) for end in (0, 1)]
    return Mesh(places.reshape(-1, 3), np.concatenate(triangles), np.concatenate(faces)).outwards()


def prism(outline: Outline, height: float) -> Mesh:
    loops = Loops.of(outline)
    return loft(loops, np.array([np.insert(loops.points, 2, z, axis=1) for z in (0, height)]), [0])


def spun(loops: Loops, angles: Array) -> Array:
    """The places of points of radius and height, turned about z."""
    radius, z = loops.points.T
    return np.stack([np.outer(np.cos(angles), radius), np.outer(np.sin(angles), radius), 0 * angles[:, None] + z], 2)


def turned(profile: Sequence[Point]) -> Mesh:
    loops = Loops.polygon(profile)
    steps = 4 * chords(loops.points[:, 0].max(), math.pi / 2)
    mesh = loft(loops, spun(loops, np.arange(steps) * math.tau / steps), [0] * steps, closed=True)
    # All copies of a point on the axis are one point, and the triangles between two of them go.
    each = np.arange(len(mesh.points))
    own = each % len(loops.points)
    triangles = np.where(loops.points[own, 0] < 1e-9, own, each)[mesh.triangles]
    whole = (triangles != np.roll(triangles, 1, axis=1)).all(axis=1)
    used, triangles = np.unique(triangles[whole], return_inverse=True)
    return Mesh(mesh.points[used], triangles.reshape(-1, 3), mesh.faces[whole])


def along(loops: Loops, path: Path, stride: int = 1) -> tuple[Array, list[int]]:
    """The places and the runs of a section that follows a path."""
    frames: list[tuple[Vec, Vec, Vec]] = [(path.start, path.aside, path.direction.cross(path.aside))]
    runs, reach = [], float(np.abs(loops.points).max())
    for number, segment in enumerate(path.segments):
        steps = chords(segment.radius + reach, segment.angle / stride) if segment.radius else 1
        width = frames[-1][1]
        for share in (i / steps for i in range(1, steps + 1)):
            side = width.turned(segment.axis, share * segment.angle) if segment.radius else width
            frames.append(
                (segment.point(share * segment.length), side, segment.tangent(share * segment.length).cross(side))
            )
        runs += [number] * steps
    axes = np.array([[each.xyz for each in frame] for frame in frames])
    return np.insert(loops.points, 0, 1, axis=1) @ axes, runs
