"""python -m flintquiver"""

import sys

from flintquiver.cli import main

if __name__ == "__main__":
    sys.exit(main())
