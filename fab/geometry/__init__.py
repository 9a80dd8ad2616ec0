"""Points, poses, paths and outlines: plain values, in mm, with no CAD kernel."""
