"""The sun's path through the year."""

import math

SOLSTICE_DEG = 23.5  # the declination that a machine must reach: the true 23.44, rounded up


def declination_deg(day: float) -> float:
    """Cooper's formula, for a day of the year from 1. It may be out by about a degree in spring and autumn."""
    return 23.45 * math.sin(math.tau * (284 + day) / 365)
