import pytest

from support.matching import aligned, names


@pytest.fixture
def matched(write):
    return lambda source, target, **options: names(aligned(write, source, target, **options))
