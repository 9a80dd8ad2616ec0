"""Solids, STEP files and meshes: the one place that imports cadquery, which takes seconds."""

from ..errors import BuildError

try:
    import cadquery  # noqa: F401
except ImportError as error:
    if "libGL" in str(error) or "libX" in str(error):
        raise BuildError(
            f"The CAD kernel needs system libraries that are missing ({error}). Install them: on Debian or Ubuntu "
            "`sudo apt-get install libgl1 libx11-6 libxrender1`, on Fedora `sudo dnf install mesa-libGL libX11 "
            "libXrender`."
        ) from error
    raise BuildError(f"The CAD kernel cannot be loaded ({error}). Install heliofab again.") from error
