import sys

from spinner.cli import main

sys.exit(main())
