"""The `ontopart` command, for `python -m ontopart`."""

import sys

from ontopart.cli import main

sys.exit(main())
