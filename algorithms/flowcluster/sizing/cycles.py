"""Contracting a graph and refining on the way back, again and again."""

import numpy as np

from flowcluster.arrays import Flags, Floats, Nodes
from flowcluster.graphs.components import components, join
from flowcluster.sizing.levels import Level, coarsened, contracted
from flowcluster.sizing.packing import hangs_on_a_hub
from flowcluster.sizing.refinement import sweep

_SWEEPS_A_LEVEL, _FINEST_COUNTS_AS = 6, 3
# At first a module may be a tenth too large for the cost of one edge; at last, by no node.
_FIRST_COST, _LAST_COST, _FORBIDDING = 100.0, 3.0, 1e30
_FIRST_TEMPERATURE, _LAST_TEMPERATURE = 0.35, 0.01
# Prime, so that the draws do not fall in step with a regular graph.
_DRAWS = 4093
_NO_HOMES = np.empty(0, np.int32), np.empty(0)


def connected_pieces(base: Level, groups: Nodes, cap: int, cycles: int) -> Nodes:
    """Each cycle starts from the best so far."""
    rng, is_sibling = np.random.default_rng(0), hangs_on_a_hub(base, cap)
    least = np.inf
    for _ in range(cycles):
        pieces = _pieces(base, _cycle(base, groups, cap, is_sibling, rng))
        # Splitting modules into their pieces may have left neighbours that fit together.
        between = contracted(base, pieces, int(pieces.max()) + 1)
        merged = pieces
        for parent in coarsened(between, np.zeros(between.sizes.size, np.int32), cap, rng)[1]:
            merged = parent[merged]
        pieces = _pieces(base, merged)
        is_cut = np.repeat(pieces, np.diff(base.edges.starts)) != pieces[base.edges.rows]
        gatherable = (np.bincount(pieces, is_sibling) > 0) & (2 * np.bincount(pieces) < cap)
        cost = base.edges.values[is_cut].sum() / 2 + _module_penalty(cap) * np.count_nonzero(
            ~gatherable
        )
        if cost < least:
            least, groups = cost, pieces
    return groups


def refined(
    base: Level, modules: Nodes, homes: Nodes, loyalty: Floats, cap: int, rng: np.random.Generator
) -> Nodes:
    """One cycle that starts from the `modules`, and in which leaving its home costs a node.

    They are numbered from 0 with no gaps, and each home is one of them. The result may have
    modules in pieces, or too large.
    """
    cells = np.unique(modules.astype(np.int64) * modules.size + homes, return_inverse=True)[1]
    levels, parents = coarsened(base, cells.astype(np.int32), max(cap // 2, 1), rng, crossing=False)
    states = [(homes, loyalty)]
    for parent, level in zip(parents, levels[1:], strict=True):
        coarse = np.empty((2, level.sizes.size), np.int32)
        coarse[:, parent] = modules, states[-1][0]
        modules = coarse[0]
        states.append((coarse[1], np.bincount(parent, states[-1][1]).astype(float)))
    total = _SWEEPS_A_LEVEL * len(levels)
    costs = np.geomspace(min(_FIRST_COST / cap**2, _LAST_COST), _LAST_COST, total)
    schedule = zip(costs, np.linspace(_FIRST_TEMPERATURE, _LAST_TEMPERATURE, total), strict=True)
    modules = modules.copy()
    for height in reversed(range(len(levels))):
        if height < len(parents):
            modules = modules[parents[height]]
        penalty = np.full(modules.size, _module_penalty(cap))
        for _ in range(_SWEEPS_A_LEVEL):
            noise = rng.gumbel(size=_DRAWS)
            sweep(*levels[height], modules, cap, *next(schedule), penalty, noise, *states[height])
    return modules


def _module_penalty(cap: int) -> float:
    """What a module costs, in cut edges. The larger the others, the less a crumb is wanted."""
    return max(1.0, float(np.sqrt(cap)) / 10)


def _cycle(
    base: Level, groups: Nodes, cap: int, is_sibling: Flags, rng: np.random.Generator
) -> Nodes:
    levels, parents = coarsened(base, groups, cap, rng)
    # Siblings are gathered in the end, so one that is left alone costs no module.
    penalties: list[Floats] = [np.where(is_sibling, 0, _module_penalty(cap))]
    for parent in parents:
        penalties.append(
            np.where(np.bincount(parent, penalties[-1] == 0) > 0, 0, _module_penalty(cap))
        )
    total = _SWEEPS_A_LEVEL * (len(parents) + _FINEST_COUNTS_AS)
    costs = np.geomspace(min(_FIRST_COST / cap**2, _LAST_COST), _LAST_COST, total)
    schedule = zip(costs, np.linspace(_FIRST_TEMPERATURE, _LAST_TEMPERATURE, total), strict=True)
    module = np.arange(levels[-1].sizes.size, dtype=np.int32)
    for height in reversed(range(len(levels))):
        if height < len(parents):
            module = module[parents[height]]
        for _ in range(_SWEEPS_A_LEVEL * (1 if height else _FINEST_COUNTS_AS)):
            noise = rng.gumbel(size=_DRAWS)
            sweep(
                *levels[height], module, cap, *next(schedule), penalties[height], noise, *_NO_HOMES
            )
    for _ in range(3):
        sweep(*base, module, cap, _FORBIDDING, 1e-7, penalties[0], rng.random(_DRAWS), *_NO_HOMES)
    return module


def _pieces(level: Level, module: Nodes) -> Nodes:
    """The connected pieces of the modules, which cut the same edges."""
    nodes = np.arange(module.size, dtype=np.int32)
    sources, targets = np.repeat(nodes, np.diff(level.edges.starts)), level.edges.rows
    inside = module[sources] == module[targets]
    join(nodes, sources[inside], targets[inside])
    return components(nodes)
