"""Contracting a graph and refining on the way back, again and again."""

from collections.abc import Iterator

import numpy as np

from flowcluster.arrays import Flags, Floats, Nodes, renumber
from flowcluster.graphs.components import find_components
from flowcluster.sizing.levels import Level, coarsen, contract
from flowcluster.sizing.packing import hangs_on_a_hub
from flowcluster.sizing.refinement import NO_HOMES, Homes, Stage, sweep

_SWEEPS_A_LEVEL = 6
# The finest level decides the result, so it gets the sweeps of this many.
_FINEST_COUNTS_AS = 3
# At first a module may be a tenth too large for the cost of one edge; at last, by no node.
_FIRST_COST, _LAST_COST = 100.0, 3.0
# In typical edges. The last is low enough that a node moves only for a real gain.
_FIRST_TEMPERATURE, _LAST_TEMPERATURE = 0.35, 0.01
# A cycle ends with sweeps that forbid any excess, and whose noise only breaks ties.
_FINAL_SWEEPS, _FORBIDDING_COST, _TIE_BREAKING = 3, 1e30, 1e-7
# Prime, so that the draws do not fall in step with a regular graph.
_DRAWS = 4093
# A module costs one cut edge up to a cap of this squared, and beyond that grows with the root.
_PENALTY_SCALE = 10


def cut_into_pieces(base: Level, groups: Nodes, cap: int, cycles: int) -> Nodes:
    """Divide a graph into connected pieces under the cap, which cut few edges.

    The first cycle starts from the `groups`, and each later one from the best result so far.
    """
    rng = np.random.default_rng(0)
    is_sibling = hangs_on_a_hub(base, cap)
    least_cost = np.inf
    for _ in range(cycles):
        pieces = _connected_pieces(base, _run_cycle(base, groups, cap, is_sibling, rng))
        # Splitting modules into their pieces may have left neighbours that fit together.
        between = contract(base, pieces, int(pieces.max()) + 1)
        _, parents = coarsen(between, np.zeros(between.sizes.size, np.int32), cap, rng)
        for parent in parents:
            pieces = parent[pieces]
        pieces = _connected_pieces(base, pieces)
        cut_weight = base.edge_list().across(pieces).weights.sum() / 2
        is_gatherable = (np.bincount(pieces, is_sibling) > 0) & (2 * np.bincount(pieces) < cap)
        cost = cut_weight + _module_penalty(cap) * np.count_nonzero(~is_gatherable)
        if cost < least_cost:
            least_cost, groups = cost, pieces
    return groups


def refine_near_homes(
    base: Level, modules: Nodes, homes: Homes, cap: int, rng: np.random.Generator
) -> Nodes:
    """Run one cycle that starts from the `modules`, and in which leaving its home costs a node.

    Modules are numbered from 0 with no gaps, and each home is one of them. The result may have
    modules that are in pieces, or too large.
    """
    # Nodes merge only if they have the same module and the same home.
    alike = renumber(modules.astype(np.int64) * modules.size + homes.modules).astype(np.int32)
    levels, parents = coarsen(base, alike, max(cap // 2, 1), rng, crossing=False)
    homes_by_level = [homes]
    for parent, level in zip(parents, levels[1:], strict=True):
        modules = level.inherit(parent, modules)
        loyalty = np.bincount(parent, homes.loyalty).astype(float)
        homes = Homes(level.inherit(parent, homes.modules), loyalty)
        homes_by_level.append(homes)
    stages = _schedule(cap, _SWEEPS_A_LEVEL * len(levels), rng)
    modules = modules.copy()
    for height in reversed(range(len(levels))):
        if height < len(parents):
            modules = modules[parents[height]]
        penalty = np.full(modules.size, _module_penalty(cap))
        for _ in range(_SWEEPS_A_LEVEL):
            sweep(levels[height], modules, next(stages), penalty, homes_by_level[height])
    return modules


def _module_penalty(cap: int) -> float:
    """Return what a module costs, in cut edges. The larger the cap, the worse a tiny one is."""
    return max(1.0, float(np.sqrt(cap)) / _PENALTY_SCALE)


def _schedule(cap: int, sweeps: int, rng: np.random.Generator) -> Iterator[Stage]:
    """Yield a stage for each sweep, each stricter about the cap and less noisy than the last."""
    costs = np.geomspace(min(_FIRST_COST / cap**2, _LAST_COST), _LAST_COST, sweeps)
    temperatures = np.linspace(_FIRST_TEMPERATURE, _LAST_TEMPERATURE, sweeps)
    for cost, temperature in zip(costs.tolist(), temperatures, strict=True):
        yield Stage(cap, excess_cost=cost, noise=temperature * rng.gumbel(size=_DRAWS))


def _run_cycle(
    base: Level, groups: Nodes, cap: int, is_sibling: Flags, rng: np.random.Generator
) -> Nodes:
    """Coarsen the graph, refine its modules on the way back down, and return them by node."""
    levels, parents = coarsen(base, groups, cap, rng)
    # Siblings are gathered in the end, so one that is left alone costs no module.
    penalties: list[Floats] = [np.where(is_sibling, 0, _module_penalty(cap))]
    for parent in parents:
        has_sibling = np.bincount(parent, penalties[-1] == 0) > 0
        penalties.append(np.where(has_sibling, 0, _module_penalty(cap)))
    stages = _schedule(cap, _SWEEPS_A_LEVEL * (len(parents) + _FINEST_COUNTS_AS), rng)
    modules = np.arange(levels[-1].sizes.size, dtype=np.int32)
    for height in reversed(range(len(levels))):
        if height < len(parents):
            modules = modules[parents[height]]
        for _ in range(_SWEEPS_A_LEVEL * (1 if height else _FINEST_COUNTS_AS)):
            sweep(levels[height], modules, next(stages), penalties[height], NO_HOMES)
    for _ in range(_FINAL_SWEEPS):
        stage = Stage(cap, excess_cost=_FORBIDDING_COST, noise=_TIE_BREAKING * rng.random(_DRAWS))
        sweep(base, modules, stage, penalties[0], NO_HOMES)
    return modules


def _connected_pieces(level: Level, modules: Nodes) -> Nodes:
    """Split the modules into their connected pieces, which cut the same edges."""
    inside = level.edge_list().inside(modules)
    return find_components(modules.size, inside.sources, inside.targets)
