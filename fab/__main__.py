"""`python -m fab` is the `heliofab` command."""

import sys

from .cli import main

sys.exit(main())
