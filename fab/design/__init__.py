"""Design files: declaring, reading, checking and writing their keys."""
