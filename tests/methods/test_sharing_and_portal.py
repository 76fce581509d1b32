"""Where their assumptions hold, the hand methods must give the exact answer."""

import numpy as np
import pytest
from fixed_base_models import CONCRETE, box, grid, portal, springs

import osmodel
from osmodel import methods

PUSH = osmodel.Static(fx=[100])


def framed(**changes):
    model = portal()
    return model.replace(planes=[model.planes[0].replace(**changes)])


def test_sharing_is_exact_for_springs_at_any_angle():
    model = box(2, north=[3e4, 0], south=[1e4, 4e4])
    model = model.replace(planes=[*model.planes, springs("skew", (4, 1), 30, [5e4, 2e3])])
    found = methods.share_by_stiffness(model, osmodel.Static(fx=[30, 50], fy=[-20, 70], mz=[90, 10]))
    assert found.stiffness["north"].tolist() == pytest.approx([3e4, 0])
    assert found.shear.tolist() == pytest.approx(found.exact.tolist(), abs=1e-8)


def test_sharing_parts_translation_from_torsion():
    found = methods.share_by_stiffness(box(north=3e4), PUSH).droplevel("level")
    assert found.direct.tolist() == pytest.approx([25, 75, 0, 0])
    assert found.arm.tolist() == pytest.approx([7.5, -2.5, -10, 10])
    assert found.torsion["south"] == pytest.approx(250 * 1e4 * 7.5 / 2.75e6)


def test_sharing_shows_its_error_where_a_wall_meets_a_frame(engine):
    wall = {
        "name": "W",
        "type": "wall",
        "material": "concrete",
        "length": 1.5,
        "thickness": 0.2,
        "shear": False,
    }
    model = box(2, planar=True, planes=[wall, springs("F", (0, 0), 0, [2e4, 2e4])], **CONCRETE)
    found = methods.share_by_stiffness(model, osmodel.Static(fx=[1, 2]), engine=engine)
    flexibility = 27 / (2.5e7 * 0.2 * 1.5**3 / 12) * np.array([[1 / 3, 5 / 6], [5 / 6, 8 / 3]])
    assert found.stiffness["W"].tolist() == pytest.approx([3, 2] / np.diff(flexibility @ [1, 2], prepend=0))
    sway = np.linalg.solve(np.linalg.inv(flexibility) + 2e4 * np.array([[2, -1], [-1, 1]]), [1, 2])
    assert found.exact["F"].tolist() == pytest.approx(2e4 * np.diff(sway, prepend=0))
    assert found.error.abs().max() > 0.02


def test_a_plane_that_cannot_stand_alone_is_refused():
    wall = {
        "name": "W",
        "type": "wall",
        "material": "concrete",
        "length": 2,
        "thickness": 0.2,
        "base": "pinned",
    }
    model = box(2, planar=True, planes=[wall, springs("F", (0, 0), 0, [2e4, 2e4])], **CONCRETE)
    with pytest.raises(osmodel.ModelError, match="cannot stand alone"):
        methods.share_by_stiffness(model, osmodel.Static(fx=[1, 2]))


@pytest.mark.parametrize("changes", [{}, {"rigid_zones": 1}, {"angle": 180}])
def test_the_portal_method_is_exact_on_pinned_bases(changes):
    found = methods.portal_method(framed(base="pinned", **changes), "A", PUSH)
    for force in ("axial", "shear", "moment"):
        assert found[force].tolist() == pytest.approx(found[f"exact_{force}"].tolist(), abs=1e-5, nan_ok=True)
    assert found.shear.abs().max() == pytest.approx(50)


def test_the_portal_method_is_exact_with_the_true_inflection(engine):
    ratio = (0.3 * 0.5**3 / 6) / (0.4**4 / 3)
    found = methods.portal_method(
        portal(), "A", PUSH, inflection=(3 * ratio + 1) / (6 * ratio + 1), engine=engine
    )
    assert found.moment.tolist() == pytest.approx(found.exact_moment.tolist())
    assert methods.portal_method(portal(), "A", PUSH).moment.iloc[0] == pytest.approx(50 * 1.5)


@pytest.mark.parametrize(
    ("model", "options", "message"),
    [
        (framed(walls=[1]), {}, "without walls or braces"),
        (portal(members=[{"match": "A/1/beam 1", "release": "end"}]), {}, "is released"),
        (portal(loads=[], planes=[portal().planes[0].replace(beams="")]), {}, "no beam at its head"),
        (framed(columns=[["column", ""]]), {}, "no column beneath"),
        (portal(), {"inflection": [0.5, 0.5]}, "has 2 entries"),
        (portal(), {"inflection": 50}, "inflection"),
        (portal(), {"analysis": PUSH.replace(dead=1)}, "has gravity"),
        (portal(), {"analysis": osmodel.Modal()}, "not a static one"),
    ],
)
def test_the_portal_method_refuses_what_it_cannot_balance(model, options, message):
    with pytest.raises(osmodel.InputError, match=message):
        methods.portal_method(model, "A", **{"analysis": PUSH} | options)


def test_a_grid_has_no_planes_to_share_among():
    with pytest.raises(osmodel.UnsupportedError, match="planes alone"):
        methods.share_by_stiffness(grid(), osmodel.Static(fx=[1, 2]))
