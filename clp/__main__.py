"""python -m clp."""

import sys

from clp.cli.main import main

sys.exit(main())
