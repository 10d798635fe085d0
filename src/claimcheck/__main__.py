"""python -m claimcheck CERTIFICATE"""

import argparse
import os
import sys

from . import NOT_A_CERTIFICATE, WORK, Outcome, check
from .reading import MAX_BYTES

parser = argparse.ArgumentParser(
    "claimcheck", description="Exits 0 if every claim is proved, 1 if not, and 2 for no certificate."
)
parser.add_argument("certificate")
parser.add_argument("--work", type=int, default=1, help="allow this many times the usual work")
options = parser.parse_args()
try:
    if not os.path.isfile(options.certificate):
        raise OSError("there is no such regular file")
    with open(options.certificate, "rb") as file:
        outcome = check(file.read(MAX_BYTES + 1), WORK * options.work)
except OSError as error:
    outcome = Outcome(NOT_A_CERTIFICATE, f"Not a certificate: {error}.")
stream = sys.stderr if outcome.code else sys.stdout
encoding = stream.encoding or "ascii"
print(outcome.text.encode(encoding, "backslashreplace").decode(encoding), file=stream)
sys.exit(outcome.code)
