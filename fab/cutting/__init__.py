"""Laying parts out on stock: sheets, glass and bars."""
