import random

import pytest

from optimizer.proofs import front_gap, proofs_for, ruled_out, strongest
from optimizer.result import Front, Proof


def proof(a, b, lower, caps=(None, None)):
    return Proof(weights=(a, b), lower_bound=lower, caps=caps)


@pytest.mark.parametrize(
    ("point", "proofs", "gap"),
    [
        ((10, 100), [], None),
        ((10, 100), [proof(1, 0, 5), proof(0, 1, 80), proof(10, 1, 180)], 0.1),
        ((10, 100), [proof(0, 1, 100, (7, None))], 0.3),
        ((10, 100), [proof(0, 1, 100, (10, None))], 0),
        ((10, 100), [proof(1e-9, 0, 5e-9)], 0.5),
        # Where lecturers have nothing to lose, the gap says what students could gain.
        ((0, 100), [proof(1, 0, 0), proof(0, 1, 60)], 0.4),
        ((0, 0), [], 0),
    ],
)
def test_the_gap_is_that_of_the_best_proof(point, proofs, gap):
    assert front_gap(point, proofs) == pytest.approx(gap)


def test_a_proof_holds_under_tighter_limits_only():
    own = {5: proof(1, 0, 9), 20: proof(0, 1, 9), None: proof(1, 1, 30)}
    fronts = [Front(perturbation_bound=bound, hypervolume=0, proofs=[one]) for bound, one in own.items()]
    assert [set(proofs_for(bound, fronts)) for bound in own] == [set([*own.values()][i:]) for i in range(3)]


def test_leaving_out_weak_proofs_widens_no_gap():
    rng = random.Random(0)
    for _ in range(200):
        proofs = [
            proof(a, 4 - a, rng.randint(1, 300), rng.choice([(None, None), (None, None), (rng.randint(1, 99), None)]))
            for a in rng.choices(range(5), k=12)
        ]
        kept, point = strongest(proofs), (rng.uniform(1, 200), rng.uniform(1, 200))
        assert len(kept) < len(proofs)
        assert front_gap(point, kept) == pytest.approx(front_gap(point, proofs))


def test_the_region_without_timetables_ends_at_the_caps():
    below_sum, below_cap = ruled_out([proof(1, 1, 10), proof(0, 1, 8, (4, None))], (20, 20))
    assert (below_sum, below_cap) == ([(0, 0), (10, 0), (0, 10)], [(0, 0), (4, 0), (4, 8), (0, 8)])
