import sys

from cutnode.cluster.cli import main

if __name__ == "__main__":
    sys.exit(main())
