from itertools import pairwise

import pytest

from optimizer.search.population import HEAT, MOST_STAGES
from optimizer.search.temperatures import Scale

SCALES = [Scale(typical=13, small=1), Scale(typical=1, small=1), Scale(typical=1e6, small=0.01)]


@pytest.mark.parametrize("scale", SCALES)
@pytest.mark.parametrize("steps", [3, 4, 12, MOST_STAGES])
def test_a_schedule_only_cools_and_ends_frozen(scale, steps):
    schedule = scale.melting_and_cooling(HEAT, steps)
    assert len(schedule) == steps + 1
    assert all(hot > cold for hot, cold in pairwise(schedule))
    assert schedule[-1] == pytest.approx(scale.frozen)


@pytest.mark.parametrize("scale", SCALES)
def test_a_long_anneal_begins_far_above_the_typical_cost_but_does_not_stay_there(scale):
    schedule = scale.melting_and_cooling(HEAT, MOST_STAGES)
    assert schedule[0] >= 3 * scale.typical
    assert sum(temperature > HEAT * scale.typical for temperature in schedule) <= MOST_STAGES / 5
