import pytest

import mrmc_teach as mt


@pytest.fixture
def read(tmp_path):
    """Read a study from text or bytes, through a file whose name says nothing of its format."""

    def run(content, **options):
        path = tmp_path / "study.dat"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return mt.read_study(path, **options)

    return run
