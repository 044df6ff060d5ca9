"""Moving nodes between modules, to cut fewer edges."""

import numpy as np
from numpy import uint64 as index

from flowcluster.arrays import Columns, Floats, Longs, Nodes
from flowcluster.runtime.jit import compiled


@compiled
def sweep(
    edges: Columns,
    sizes: Longs,
    module: Nodes,
    cap: int,
    cost: float,
    temperature: float,
    penalty: Floats,
    noise: Floats,
    homes: Nodes,
    loyalty: Floats,
) -> None:
    """Move each node to the module that it is most tied to, or to one of its own.

    A module may pass the cap, for `cost` times the square of its excess. That lets a node into a
    full module, and a less attached one is then pushed out. Up to `temperature` is added to each
    choice, to get out of local optima. A node alone in a module pays its `penalty`. If
    there are `homes`, a node gains its `loyalty` by being in that module.
    """
    starts, rows, weights = edges
    size = sizes.size
    load, ties, met = np.zeros(size + 1, np.int64), np.zeros(size + 1), np.empty(size + 2, np.int32)
    for node in range(size):
        load[module[node]] += sizes[node]
    empty, free = np.empty(size + 1, np.int32), 0
    for place in range(size):
        empty[free] = place
        free += load[place] == 0
    drawn = 0
    for node in range(size):
        home, weight, count = module[node], sizes[node], 0
        load[home] -= weight
        strays, pull = 0, 0.0
        for at in range(index(starts[node]), index(starts[node + 1])):
            other = np.uint32(module[np.uint32(rows[at])])
            met[count] = other
            count += ties[other] == 0
            ties[other] += weights[at]
            is_alone = load[other] == sizes[np.uint32(rows[at])]
            strays += load[other] * is_alone
            pull += weights[at] * is_alone
        if homes.size and loyalty[node] and load[homes[node]]:
            met[count] = homes[node]
            count += ties[homes[node]] == 0
            ties[homes[node]] += loyalty[node]
        if load[home] == 0:
            empty[free] = home
            free += 1
        best, choice = -penalty[node], -1
        if homes.size and homes[node] == home and load[home] == 0:
            best += loyalty[node]
        if strays > cap:
            # A hub does better to found a module for its lone children than to follow its parent.
            best = 0.9 * pull * (cap - weight) / strays
        for place in range(count):
            other = np.uint32(met[place])
            before, after = max(load[other] - cap, 0), max(load[other] + weight - cap, 0)
            drawn = drawn + 1 if drawn + 1 < noise.size else 0
            value = (
                ties[other] - cost * (after * after - before * before) + temperature * noise[drawn]
            )
            ties[other] = 0.0
            if value > best:
                best, choice = value, int(other)
        if choice < 0:
            free -= 1
            choice = empty[free]
        module[node] = choice
        load[choice] += weight
