"""Set before numpy loads: its idle threads spin, and slow the other test processes severalfold."""

import os

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
