"""`python -m validation`: the paper on trial."""

import sys

from .paper.command import main

if __name__ == "__main__":
    sys.exit(main())
