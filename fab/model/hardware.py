"""Fasteners as parts. Each lies along z and bears on z = 0: a head below it, a nut or washer above."""

import math
from functools import cache

from ..geometry.outline import Contour, Outline, polar
from ..geometry.space import Pose
from ..stock.fasteners import RivetSize, Thread
from ..stock.materials import MATERIALS, Material
from .forms import Bought
from .primitives import Prism, Turned

PLATED = MATERIALS["zinc_plated_steel"]
CHAMFERED = 0.9  # the share of a plain hexagon's metal left in a real head: fits the DIN 933 masses within 3.5%
LOCK_NUT = 1.25  # the height of a lock nut, over that of a plain one


def _hexagon(thread: Thread) -> Contour:
    return Contour.polygon(polar(thread.flats / math.sqrt(3), 60 * i) for i in range(6))


def _core(thread: Thread) -> float:
    """The section of a thread, ridges and grooves averaged."""
    return math.pi / 4 * thread.pitch_diameter**2


def _shank(thread: Thread, length: float) -> Prism:
    return Prism(Outline(Contour.circle(thread.diameter)), length)


@cache
def bolt(thread: Thread, length: float) -> Bought:
    head = Prism(Outline(_hexagon(thread)), thread.head, Pose.at(z=-thread.head))
    mass = PLATED.mass_kg(CHAMFERED * head.volume + _core(thread) * length)
    size = f"{thread} × {length:g}"
    return Bought(
        f"Bolt {size}", PLATED, "DIN 933 hex bolt, 8.8", (head, _shank(thread, length)), mass, role="fastener"
    )


@cache
def stud(thread: Thread, length: float) -> Bought:
    name, mass = f"Threaded rod {thread} × {length:g}", PLATED.mass_kg(_core(thread) * length)
    return Bought(name, PLATED, "DIN 976 threaded rod, 8.8", (_shank(thread, length),), mass, role="fastener")


def nut_height(thread: Thread, locking: bool) -> float:
    return thread.nut * (LOCK_NUT if locking else 1.0)


@cache
def nut(thread: Thread, locking: bool = False) -> Bought:
    body = Prism(Outline(_hexagon(thread), (Contour.circle(thread.diameter),)), nut_height(thread, locking))
    name, order = (
        (f"Lock nut {thread}", "DIN 980 all-metal lock nut") if locking else (f"Nut {thread}", "DIN 934 hex nut")
    )
    return Bought(name, PLATED, order, (body,), role="fastener")


@cache
def washer(thread: Thread) -> Bought:
    body = Prism(Outline.ring(thread.washer, 1.06 * thread.diameter), thread.washer_thickness)
    return Bought(f"Washer {thread}", PLATED, "DIN 125 washer", (body,), role="fastener")


@cache
def rivet(size: RivetSize, length: float, material: Material) -> Bought:
    """Drawn as set: the tail, which spreads, takes up about half a diameter of the length."""
    shank, head, top, end = size.diameter / 2, size.head / 2, -size.head_height, length - size.diameter / 2
    body = Turned(((0, top), (head, top), (head, 0), (shank, 0), (shank, end), (0, end)))
    name = f"Blind rivet {size.diameter:g} × {length:g}"
    return Bought(name, material, "DIN 7337 dome-head rivet", (body,), role="fastener")
