"""Random valid buildings give the same answers on both engines, wherever their laws are the same.

OSMODEL_RANDOM_BUILDINGS=1000 makes the long run: that many linear buildings, and a fifth as many nonlinear.
"""

import os

import pytest
from buildings import assert_engines_agree
from hypothesis import HealthCheck, Phase, given, note, seed, settings
from hypothesis import strategies as st
from random_buildings import Architect

import osmodel as om

pytestmark = pytest.mark.filterwarnings("ignore::osmodel.OsmodelWarning")
COUNT = int(os.environ.get("OSMODEL_RANDOM_BUILDINGS", "10"))


def repeated(count):
    return settings(
        max_examples=count,
        deadline=None,
        database=None,
        phases=[Phase.generate],
        suppress_health_check=list(HealthCheck),
    )


@seed(1940)
@repeated(COUNT)
@given(st.randoms(use_true_random=True))
def test_linear_buildings(random):
    architect = Architect(random)
    model = architect.building(nonlinear=False)
    note(repr(model))
    across = 0 if model.planar else architect.kn
    push = om.Static(
        **{
            key: [size * random.uniform(-50, 100) for _ in model.levels]
            for key, size in (("fx", architect.kn), ("fy", across), ("mz", across * architect.m))
        }
    )
    spectral = om.Spectral(spectrum="site", direction="x" if model.planar else random.choice("xy"))
    assert_engines_agree(model, om.Modal(), push, spectral, architect.history(0.4))


@seed(1985)
@repeated(COUNT // 5)
@given(st.randoms(use_true_random=True))
def test_nonlinear_buildings(random):
    architect = Architect(random)
    model = architect.building(nonlinear=True)
    note(repr(model))
    assert_engines_agree(model, om.Modal(displacement=0.1 * architect.m), architect.history(1.5))
