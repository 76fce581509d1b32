"""Figures that both engines get from one piece of code, and that the cross-check therefore cannot judge."""

import pytest
from fixed_base_models import box, run

import osmodel as om


def test_an_applied_force_loads_its_axis_for_the_torsion_ratio():
    # So slow a load is static. Each edge takes half, so the drifts are as 3 to 1 and the ratio is 1.5,
    # since the planes along Y pass through the centre and resist no twist.
    planes = box(north=3e4).planes
    model = box(planes=[*planes[:2], *(plane.replace(origin=(0, 0)) for plane in planes[2:])])
    ramp = {"level": "1", "values": [float(step) for step in range(101)], "dt": 1.0}
    found = run(model, om.History(forces=[ramp])).levels.loc["1"]
    assert found.torsion_ratio_x == pytest.approx(1.5, rel=1e-3)
    assert found[["torsion_ratio_y"]].isna().all()
