"""A thin curved panel under an even pressure. Forces in N, lengths in mm."""

import math

import numpy as np

POISSON = 0.3
_ODD = np.arange(1, 120, 2)


def panel_sag(
    pressure: float, span: float, arc: float, radius: float, thickness: float, modulus: float
) -> tuple[float, float]:
    """The greatest deflection, and the greatest slope across the curve, of a cylindrical panel held on all four edges.

    It is straight along `span` and curved along `arc`. This is Navier's double series, with Donnell's term for the
    stiffness that the curve gives; with an infinite radius it is a flat plate.
    """
    rigidity = modulus * thickness**3 / (12 * (1 - POISSON**2))
    m, n = _ODD[:5, None], _ODD[None, :]
    along, across = m * math.pi / span, n * math.pi / arc
    waves = (along**2 + across**2) ** 2
    stiffness = rigidity * waves + modulus * thickness * along**4 / (radius**2 * waves)
    at_mid_span = (16 * pressure / (math.pi**2 * m * n) / stiffness * np.sin(m * math.pi / 2)).sum(axis=0)
    phases = np.linspace(0, arc / 2, 61)[:, None] * across
    return float(np.abs(np.sin(phases) @ at_mid_span).max()), float(np.abs(np.cos(phases) * across @ at_mid_span).max())
