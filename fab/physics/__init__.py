"""Plain functions of optics, strength, wind and heat."""
