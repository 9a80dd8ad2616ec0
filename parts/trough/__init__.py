"""The parabolic trough."""

from pathlib import Path

from fab.collectors import Collector

from . import parameters
from .machine import assemble

COLLECTOR = Collector(parameters.PARAMETERS, assemble, Path(__file__).parent)
