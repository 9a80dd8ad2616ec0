"""The five part forms, their joints and the assembly."""
