import sys

from ontopart.cli import main

sys.exit(main())
