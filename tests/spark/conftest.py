import pytest

from support.spark import started


@pytest.fixture(scope="module")
def spark():
    with started("local[2]") as session:
        yield session
