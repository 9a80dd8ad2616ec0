"""A rigid body carried on three or more like, round legs that stand in a ring about z.

Forces in N, lengths in mm. Two models: pin-jointed, for the thrust that buckles a leg,
and with the legs' ends held, for how far the body moves and how hard the legs are bent.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from ..geometry.space import Vec, Z

Array = NDArray[np.float64]
Leg = tuple[Vec, Vec]  # foot, head

LEAST_SLOPE = math.radians(15)  # flatter legs carry an axial load by bending, so their thrust stops growing
POISSON = 0.3


def thrust(legs: Sequence[Leg], weight: float, wind: float, tilt: float) -> float:
    """The greatest force along a leg of the pin-jointed frame, for a level wind from any side.

    `tilt` is the angle in radians by which z has been turned about x, away from the vertical.
    """
    directions = []
    for foot, head in legs:
        span = head - foot
        slope = max(abs(math.asin(span.unit().z)), LEAST_SLOPE)
        directions.append((span.across(Z).unit() * math.cos(slope) + Z * math.sin(slope)).xyz)
    down = Vec(0.0, -math.sin(tilt), -math.cos(tilt))
    shares = [Vec(*map(float, row)) for row in np.linalg.pinv(np.array(directions).T)]
    return max(weight * abs(share.dot(down)) + wind * share.across(down).length for share in shares)


@dataclass(frozen=True)
class Response:
    """The worst that one newton on the body can do, whichever way it points."""

    movement: float  # mm, of the watched point
    end_moment: float  # N mm, in any leg


def response(legs: Sequence[Leg], modulus: float, area: float, moment: float, load_at: Vec, watched: Vec) -> Response:
    """The stiffness method, with the six freedoms of the body and each leg a beam built in at both ends."""
    beams = [(_beam(head - foot, modulus, area, moment), _carry(head - load_at), head - foot) for foot, head in legs]
    stiffness = sum(carry.T @ beam @ carry for beam, carry, _ in beams)
    motion = np.linalg.solve(stiffness, np.eye(6)[:, :3])
    moments = []
    for beam, carry, span in beams:
        forces = beam @ carry @ motion
        moments += [forces[3:], forces[3:] + _cross(span) @ forces[:3]]
    return Response(
        float(np.linalg.norm((_carry(watched - load_at) @ motion)[:3], 2)),
        float(max(np.linalg.norm(end, 2) for end in moments)),
    )


def _cross(v: Vec) -> Array:
    return np.array([[0, -v.z, v.y], [v.z, 0, -v.x], [-v.y, v.x, 0]], dtype=float)


def _carry(offset: Vec) -> Array:
    """From the body's shift and turn to those of a point on it."""
    return np.block([[np.eye(3), -_cross(offset)], [np.zeros((3, 3)), np.eye(3)]])


def _beam(span: Vec, modulus: float, area: float, moment: float) -> Array:
    """The stiffness at the tip of a round cantilever."""
    length, unit = span.length, span.unit()
    along = np.outer(unit.xyz, unit.xyz)
    across, bending = np.eye(3) - along, modulus * moment / length
    coupling = 6 * bending / length * _cross(unit)
    return np.block(
        [
            [modulus * area / length * along + 12 * bending / length**2 * across, coupling],
            [coupling.T, bending / (1 + POISSON) * along + 4 * bending * across],
        ]
    )
