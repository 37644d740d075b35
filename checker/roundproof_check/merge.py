"""M1 and M3, and the costs for M2: the merge, replayed on the differences between neighbouring labels."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from fractions import Fraction
from itertools import accumulate, chain

from roundproof_check.form import Field
from roundproof_check.instance import Instance
from roundproof_check.network import Network
from roundproof_check.verdict import Malformed, Rejected

Row = list[tuple[int, set[int]]]
"""By rising position, the edges in which a label differs from the one before it. Before label 0 is the empty set."""


def read_coins(field: Field, levels: int) -> list[str]:
    coins = field.array(str)
    if not re.fullmatch("[01]*", "".join(coins)):
        raise Malformed("F3", field.place, "holds a character other than 0 and 1")
    if len(coins) != levels:
        raise Rejected("M1", field.place, f"has {len(coins)} strings for {levels} levels")
    return coins


def check_merge(
    instance: Instance, flips: list[list[int]], flows: list[int], coins: list[str], chosen: list[int]
) -> list[Fraction]:
    """The merge ends in the chosen set. Returns the mean cost of the labels before each level and after the last."""
    row: Row = []
    length = 2 ** len(coins)
    for position, flip in zip(accumulate(flows, initial=0), flips, strict=False):
        toggle(row, length, position, set(flip))
    means = [mean_cost(instance, row, length)]
    for level, level_coins in enumerate(coins):
        length //= 2
        row, cycles = halve(instance.network, row, length, level_coins)
        if cycles != len(level_coins):
            raise Rejected("M1", f"level {level}", f"has {cycles} cycles, but {len(level_coins)} coins")
        means.append(mean_cost(instance, row, length))
    root = row[0][1] if row else set()
    if wrong := root.symmetric_difference(chosen):
        edge = min(wrong)
        reason = "the merge chooses it, but the result does not" if edge in root else "the merge does not choose it"
        raise Rejected("M3", instance.network.name_arc(edge), reason)
    return means


def toggle(row: Row, length: int, position: int, edges: set[int]) -> None:
    """Flips the edges in all labels from this position on. Positions never fall from one call to the next."""
    if row and row[-1][0] == position:
        row[-1][1].symmetric_difference_update(edges)
    elif edges and position < length:
        row.append((position, edges))


def halve(network: Network, row: Row, length: int, coins: str) -> tuple[Row, int]:
    """One level: the next row, which has that length, and the number of cycles. The old row is used up."""
    halved: Row = []
    label: set[int] = set()
    used = 0
    for position, difference in row:
        if position % 2 == 0:
            label ^= difference
            toggle(halved, length, position // 2, difference)
            continue
        cycles = split(network, difference - label, difference & label)
        label ^= difference
        sides = zip(cycles, coins[used : used + len(cycles)], strict=False)
        taken = difference.intersection(chain.from_iterable(cycle for cycle, coin in sides if coin == "1"))
        used += len(cycles)
        # The new label is P with the taken cycles. The other cycles lie between it and Q, so they move to its right.
        toggle(halved, length, position // 2, taken)
        toggle(halved, length, position // 2 + 1, difference - taken)
    return halved, used


def split(network: Network, gained: set[int], lost: set[int]) -> list[list[int]]:
    """The simple cycles of Q − P, as lists of arcs, in the order that the specification fixes."""
    network.meter.spend(80 + 2 * (len(gained) + len(lost)) * (1 + network.height), "the merge")
    tails, heads = network.tails, network.heads
    change = Counter(chain.from_iterable(map(network.nodes_of.__getitem__, gained)))
    change.subtract(Counter(chain.from_iterable(map(network.nodes_of.__getitem__, lost))))
    forward = gained.union(network.edge_count + node for node, by in change.items() if by > 0)
    backward = lost.union(network.edge_count + node for node, by in change.items() if by < 0)
    arcs = sorted(chain(forward, backward))
    starts = [tails[arc] if arc in forward else heads[arc] for arc in arcs]
    unused: defaultdict[int, list[int]] = defaultdict(list)
    for arc, node in zip(reversed(arcs), reversed(starts), strict=True):
        unused[node].append(arc)

    cycles = []
    for first, node in zip(arcs, starts, strict=True):
        if not unused[node] or unused[node][-1] != first:
            continue
        path: list[int] = []
        reached = {node: 0}
        while True:
            path.append(arc := unused[node].pop())
            node = heads[arc] if tails[arc] == node else tails[arc]
            if (cut := reached.setdefault(node, len(path))) < len(path):
                cycles.append(path[cut:])
                del path[cut:]
                if not path:
                    break
                while len(reached) > cut + 1:
                    reached.popitem()
    return cycles


def running_costs(instance: Instance, differences: Iterable[set[int]]) -> Iterator[int]:
    """The cost, times its denominator, of the set after each difference."""
    cost_of = instance.cost.num.__getitem__
    label: set[int] = set()
    cost = 0
    for difference in differences:
        instance.network.meter.spend(20 + (len(difference) + 4) * (1 + instance.cost.words), "the costs of the sets")
        cost += sum(map(cost_of, difference)) - 2 * sum(map(cost_of, difference & label))
        label ^= difference
        yield cost


def mean_cost(instance: Instance, row: Row, length: int) -> Fraction:
    instance.network.meter.spend(4 * instance.cost.words**2, "the cost chain")
    positions = [position for position, _ in row] + [length]
    costs = running_costs(instance, (difference for _, difference in row))
    total = sum(cost * (positions[i + 1] - positions[i]) for i, cost in enumerate(costs))
    return Fraction(total, length * instance.cost.den)
