import numpy as np
from scipy import sparse

from flowcluster.arrays import Columns
from flowcluster.sizing.levels import Level, coarsen


def test_a_hubs_leaves_that_are_each_in_their_own_group_take_few_levels():
    size = 400_000
    leaves = np.arange(1, size, dtype=np.int32)
    star = sparse.csr_array((np.ones(leaves.size), (leaves, leaves * 0)), (size, size))
    level = Level(Columns.from_rows_of(star + star.T), np.ones(size, np.int64))
    levels, _ = coarsen(level, np.arange(size, dtype=np.int32), 1000, np.random.default_rng(0))
    assert levels[-1].sizes.size < 1000
    assert sum(own.sizes.size > size // 2 for own in levels) == 1
