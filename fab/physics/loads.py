"""Weight and wind."""

GRAVITY = 9.81  # N/kg
AIR_DENSITY_KG_M3 = 1.225  # at sea level and 15 °C

# Drag coefficients, on the area that the wind sees.
DRAG_HOLLOW = 1.42  # a bowl with its hollow to the wind
DRAG_TROUGH = 2.3  # a long half cylinder with its hollow to the wind
DRAG_BLUFF = 1.2  # a disc, a short drum, or a thin tube from the side
DRAG_ROUNDED = 0.6  # a bowl from the side: taken above the 0.38 of its back


def wind_force_n(speed_m_s: float, area: float, drag: float) -> float:
    """F = ½ rho v² Cd A, with the area in mm²."""
    return 0.5 * AIR_DENSITY_KG_M3 * speed_m_s**2 * drag * area * 1e-6
