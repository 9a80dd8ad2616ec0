"""The collectors and what they share. Installed as fab.parts."""
