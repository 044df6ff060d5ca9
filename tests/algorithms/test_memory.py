import tracemalloc

import numpy as np
import pytest

import flowcluster
from support.graphs import karate, random_graph, star


@pytest.mark.parametrize(
    "options",
    [{}, {"keep": 2, "threads": 4}, {"method": "mcl", "inflation": 1.3}, {"max_size": 20}],
    ids=str,
)
@pytest.mark.parametrize("graph", [star(5000), random_graph(5000, 1), np.ones((300, 300))])
def test_the_estimate_bounds_what_a_run_allocates(graph, options):
    flowcluster.cluster(karate(), max_size=3)
    flowcluster.cluster(graph, **options)  # Loads all the code that it needs.
    tracemalloc.start()
    flowcluster.cluster(graph, **options)
    _, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    assert peak <= flowcluster.estimate_memory(graph, **options) <= 20 * peak
