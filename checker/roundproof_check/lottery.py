"""L1–L4, and the kinds `lottery` and `draw`: the commitment and the seed leave no choice of outcome."""

import json
from collections.abc import Iterator
from hashlib import sha256
from itertools import accumulate, count, islice, pairwise
from typing import NamedTuple

from roundproof_check.decomposition import Decomposition, check_decomposition
from roundproof_check.envelope import open_envelope
from roundproof_check.exact import log2_ceiling
from roundproof_check.form import Field
from roundproof_check.instance import Instance, check_instance
from roundproof_check.limits import enforce
from roundproof_check.merge import check_merge, read_coins
from roundproof_check.result import check_result
from roundproof_check.verdict import Claim, Rejected, Verdict
from roundproof_check.wording import contrast, many, quote, repair_note, spell_out


class Lottery(NamedTuple):
    instance: Instance
    decomposition: Decomposition
    levels: int
    commitment: str
    verdict: Verdict


def check_lottery(certificate: Field) -> Lottery:
    _, (instance_field, decomposition_field, levels_field, stated) = open_envelope(certificate, "lottery")
    instance, claims, figures = check_instance(instance_field)
    decomposition, decomposed = check_decomposition(instance, decomposition_field, instance.x, paper=False)
    levels = levels_field.typed(int)
    enforce(certificate.meter.limits, "levels", levels, levels_field.place)
    if levels not in (0, decomposition.depth):
        raise Rejected("L1", levels_field.place, f"is {levels}, but the decomposition's depth is {decomposition.depth}")

    committed = {name: value for name, value in certificate.value.items() if name != "commitment"}
    text = json.dumps(committed, ensure_ascii=False, separators=(",", ":"), sort_keys=True)
    commitment = sha256(text.encode()).hexdigest()
    if stated.single().texts() != [commitment]:
        raise Rejected("L2", stated.place, f"stated as {quote(stated.value)}, but the hash is {commitment}")

    way = f"merges the terms over {many(levels, 'level')}" if levels else "picks one term"
    claims += [decomposed, Claim("L1-L2", f"The commitment {commitment} fixes the lottery, in which a draw {way}.")]
    summary = (
        "A draw from a seed that nobody could foresee chooses each edge with probability exactly x, and keeps every "
        f"degree. It may cost more than x. The commitment is {commitment}.{repair_note(figures)}"
    )
    figures = {**figures, "commitment": commitment, "terms": len(decomposition.flips), "levels": levels}
    return Lottery(instance, decomposition, levels, commitment, Verdict("lottery", tuple(claims), summary, figures))


def check_draw(lottery_field: Field, seed_field: Field, stated: Field, coins_field: Field, outcome: Field) -> Verdict:
    instance, (weights, flips, _), levels, commitment, lottery = check_lottery(lottery_field)
    [seed] = seed_field.single().names()
    bits = random_bits(commitment, seed)
    offset = weights.den
    while offset >= weights.den:
        offset = int("0" + "".join(islice(bits, log2_ceiling(weights.den))), 2)
    if stated.integer() != offset:
        raise Rejected("L3", stated.place, contrast(stated.integer(), offset))

    coins = read_coins(coins_field, levels)
    for level, level_coins in enumerate(coins):
        for index, (coin, bit) in enumerate(zip(level_coins, bits, strict=False)):
            if coin != bit:
                raise Rejected("L4", f"level {level}, coin {index}", f"is {coin}, but the seed gives {bit}")

    result = check_result(instance, outcome, levels)
    cuts = (((before << levels) + offset) // weights.den for before in accumulate(weights.num, initial=0))
    check_merge(instance, flips, [stop - start for start, stop in pairwise(cuts)], coins, result.chosen)
    origin = f"the commitment {commitment} and the seed {spell_out(seed)}"
    claims = (
        *lottery.claims,
        Claim("L3-L4", f"The offset and {many(sum(map(len, coins)), 'coin')} follow from {origin}."),
        Claim("M1, M3", "With that offset and those coins, the merge ends in the result."),
        *result.claims,
    )
    summary = f"This is the only outcome of {origin}. {result.summary}{repair_note(lottery.figures)}"
    return Verdict("draw", claims, summary, {**lottery.figures, **result.figures, "seed": seed, "traced": True})


def random_bits(commitment: str, seed: str) -> Iterator[str]:
    key = sha256(f"roundproof-draw-1:{commitment}:{seed}".encode()).digest()
    blocks = (sha256(key + index.to_bytes(8, "big")).digest() for index in count())
    return (bit for block in blocks for bit in f"{int.from_bytes(block, 'big'):0256b}")
