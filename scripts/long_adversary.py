"""A longer run of the adversary than the tests make: python -m scripts.long_adversary FIRST LAST"""

import sys

import claimbound
from tests.adversary.random_cases import KINDS
from tests.adversary.search import excesses


def is_beaten(seed):
    document = KINDS[seed % len(KINDS)](seed // len(KINDS))
    result = claimbound.evaluate(claimbound.from_dict(document))
    if found := excesses(document, lambda name, measure: getattr(result[name], measure), seed):
        print(f"seed {seed}: {found[0]}", flush=True)
    return bool(found)


if __name__ == "__main__":
    seeds = range(int(sys.argv[1]), int(sys.argv[2]) + 1)
    beaten = sum(map(is_beaten, seeds))
    print(f"A world beat a bound in {beaten} of {len(seeds):,} cases.")
    sys.exit(bool(beaten))
