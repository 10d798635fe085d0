import re
import shutil
import subprocess
import sys
from typing import NamedTuple

import pytest

from tests.support import SIZEWELL


class Server(NamedTuple):
    url: str
    case: object


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    """The real command, serving a copy of the example."""
    case = tmp_path_factory.mktemp("served") / "case.yaml"
    shutil.copy(SIZEWELL, case)
    with subprocess.Popen(
        [sys.executable, "-m", "claimbound", "serve", case], stdout=subprocess.PIPE, text=True
    ) as process:
        try:
            yield Server(re.search(r"http://\S+", process.stdout.readline())[0], case)
        finally:
            process.terminate()
