"""What can be bought: materials, sections and fasteners."""
