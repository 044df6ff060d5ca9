"""Moving nodes between modules, to cut fewer edges."""

from typing import NamedTuple

import numpy as np
from numpy import uint64 as index

from flowcluster.arrays import Floats, Longs, Nodes
from flowcluster.runtime.jit import compiled
from flowcluster.sizing.levels import Level

# A hub that founds a module counts on this share of the children that would fit, since not all of
# them will follow.
_FOLLOWING_SHARE = 0.9


class Stage(NamedTuple):
    """How strict one sweep is."""

    cap: int
    excess_cost: float
    """What a module pays for the square of its size above the cap."""
    noise: Floats
    """Random numbers, which are added in turn to each choice, to get out of local optima."""


class Homes(NamedTuple):
    """The module that each node would rather be in, and what it gains there."""

    modules: Nodes
    loyalty: Floats


NO_HOMES = Homes(np.empty(0, np.int32), np.empty(0))


@compiled
def sweep(level: Level, modules: Nodes, stage: Stage, penalty: Floats, homes: Homes) -> None:
    """Move each node to the module that it is most tied to, or to one of its own.

    A module may pass the cap at a cost. That lets a node into a full module, and a less attached
    one is then pushed out. A node that is alone in a module pays its `penalty`.
    """
    starts, rows, weights = level.edges
    sizes, cap, has_homes = level.sizes, stage.cap, homes.modules.size > 0
    load, empty_modules, empty_count = _measure_modules(modules, sizes)
    # By module, the current node's weight to it; and the modules for which that is not zero.
    ties, met = np.zeros(sizes.size + 1), np.empty(sizes.size + 2, np.int32)
    drawn = 0
    for node in range(sizes.size):
        current, size, met_count = modules[node], sizes[node], 0
        load[current] -= size
        lone_size, lone_weight = 0, 0.0
        # No branches, which would be mispredicted: a flag multiplies or is added instead.
        for at in range(index(starts[node]), index(starts[node + 1])):
            module = np.uint32(modules[np.uint32(rows[at])])
            met[met_count] = module
            met_count += ties[module] == 0
            ties[module] += weights[at]
            is_alone = load[module] == sizes[np.uint32(rows[at])]
            lone_size += load[module] * is_alone
            lone_weight += weights[at] * is_alone
        if has_homes and homes.loyalty[node] and load[homes.modules[node]]:
            met[met_count] = homes.modules[node]
            met_count += ties[homes.modules[node]] == 0
            ties[homes.modules[node]] += homes.loyalty[node]
        if load[current] == 0:
            empty_modules[empty_count] = current
            empty_count += 1

        # The value to beat is that of a module of its own.
        best, choice = -penalty[node], -1
        if has_homes and homes.modules[node] == current and load[current] == 0:
            best += homes.loyalty[node]
        if lone_size > cap:
            # A hub does better to found a module for its lone children than to follow its parent.
            best = _FOLLOWING_SHARE * lone_weight * (cap - size) / lone_size
        for place in range(met_count):
            module = np.uint32(met[place])
            excess, new_excess = max(load[module] - cap, 0), max(load[module] + size - cap, 0)
            cost = stage.excess_cost * (new_excess * new_excess - excess * excess)
            drawn = drawn + 1 if drawn + 1 < stage.noise.size else 0
            value = ties[module] - cost + stage.noise[drawn]
            ties[module] = 0.0
            if value > best:
                best, choice = value, int(module)
        if choice < 0:
            empty_count -= 1
            choice = empty_modules[empty_count]
        modules[node] = choice
        load[choice] += size


@compiled
def _measure_modules(modules: Nodes, sizes: Longs) -> tuple[Longs, Nodes, int]:
    """Return each module's size, a stack of the empty modules, and that stack's height."""
    load = np.zeros(sizes.size + 1, np.int64)
    for node in range(sizes.size):
        load[modules[node]] += sizes[node]
    empty_modules, empty_count = np.empty(sizes.size + 1, np.int32), 0
    for module in range(sizes.size):
        if load[module] == 0:
            empty_modules[empty_count] = module
            empty_count += 1
    return load, empty_modules, empty_count
