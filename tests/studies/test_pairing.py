"""Finding records, pairing their components and measuring them."""

import numpy as np
import pytest
from buildings import PENDULUM, G, block

import osmodel as om
from osmodel import motions

pytestmark = pytest.mark.filterwarnings("ignore::osmodel.OsmodelWarning")


@pytest.fixture
def paired(tmp_path, write_record, study):
    def pair(*names):
        for seed, name in enumerate(names):
            write_record(tmp_path / "suite [1]" / name, seed, count=20)
        table = study.replace(records=tmp_path / "suite [1]" / "**" / "*").pairing()
        rows = table.filter(["x", "y"]).iterrows()
        return {name: tuple(cell.partition(" (")[0] for cell in row.dropna()) for name, row in rows}

    return pair


@pytest.mark.parametrize(
    ("name", "first", "second"),
    [
        ("kobe", "kobe_000.txt", "kobe_090.txt"),
        ("RSN1086_SYL", "RSN1086_SYL090.AT2", "RSN1086_SYL360.AT2"),
        ("CHY101", "CHY101-E.AT2", "CHY101-N.AT2"),
        ("ABBAR", "ABBAR--L.AT2", "ABBAR--T.AT2"),
        ("AOM0051801241951", "AOM0051801241951.EW", "AOM0051801241951.NS"),
        ("APED_100", "APED_E_100.txt", "APED_N_100.txt"),
        ("ELC", "ELC180-hor1.AT2", "ELC270-hor2.AT2"),
        ("viña", "viña N10E.txt", "viña S80E.txt"),
        ("AP01", "AP01-HNE.txt", "AP01-HNN.txt"),
        ("sismo 3", "sismo 3 EO.csv", "sismo 3 NS.csv"),
        ("record", "x.txt", "y.txt"),
    ],
)
def test_directions_at_right_angles_pair_with_the_first_by_name_along_x(paired, name, first, second):
    assert paired(second, first) == {name: (first, second)}


@pytest.mark.parametrize(
    "names",
    [
        ["gm_1.txt", "gm_2.txt"],
        ["kobe_000.txt", "kobe_180.txt"],
        ["kobe_000.txt", "chile_090.txt"],
        ["one/a_x.txt", "two/a_y.txt"],
        ["gm001.txt", "gm002.txt", "gm091.txt"],
    ],
)
def test_other_files_run_alone_with_a_warning(paired, names):
    with pytest.warns(om.OsmodelWarning, match="No partner"):
        assert [len(files) for files in paired(*names).values()] == [1] * len(names)


def test_station_numbers_verticals_notes_and_subfolders(paired):
    names = [f"CHY{station}_{axis}.txt" for station in ("010", "100") for axis in ("E", "N", "UP")]
    twins = [f"{folder}/s_{axis}.txt" for folder in "ab" for axis in "xy"]
    assert paired(*names, "README.txt", ".hidden", "index.json", *twins) == {
        "CHY010": ("CHY010_E.txt", "CHY010_N.txt"),
        "CHY100": ("CHY100_E.txt", "CHY100_N.txt"),
        "a/s": ("s_x.txt", "s_y.txt"),
        "b/s": ("s_x.txt", "s_y.txt"),
    }


def test_shipped_files_pair_by_their_headers(study):
    table = study.replace(
        records=["osmodel:elcentro-270", "osmodel:elcentro-up", "osmodel:elcentro-180"]
    ).pairing()
    assert table[["x", "y"]].to_numpy().tolist() == [
        ["osmodel:elcentro-180 (180)", "osmodel:elcentro-270 (270)"]
    ]


def test_the_far_field_set_is_eleven_pairs(study, reference):
    table = study.replace(records=reference / "records" / "far-field").pairing()
    assert len(table) == 11
    assert all(
        x.startswith(name) and y.startswith(name) and x < y for name, x, y in table[["x", "y"]].itertuples()
    )
    by_header = study.replace(records=reference / "records" / "formats" / "smc").pairing()
    assert by_header[["x", "y"]].to_numpy().tolist() == [["0111a.smc (360)", "0111c.smc (270)"]]


def test_a_planar_model_takes_the_first_component_or_each_in_turn(study):
    planar = study.replace(model=block(PENDULUM))
    assert "y" not in planar.pairing()
    assert list(planar.replace(components="separate").pairing().index) == [
        "a 1",
        "a 2",
        "b 1",
        "b 2",
        "c 1",
        "c 2",
    ]


@pytest.mark.parametrize(
    ("combination", "factor"),
    [("geometric_mean", 12**0.5), ("larger", 4), ("srss", 5), ("rotd100", 5), ("rotd50", 5 / 2**0.5)],
)
@pytest.mark.parametrize("measure", [{"measure": "pga"}, {"measure": "sa", "period": 1.5, "damping": 0.0}])
def test_intensity_of_a_step_along_a_line(study, measure, combination, factor):
    """An undamped oscillator doubles a step; over all directions the median of |cos| is cos 45°."""
    step = om.Component(acceleration=np.full(101, 0.1 * G), dt=0.01)
    records = {"step": (step.scaled(3), step.scaled(4))}
    table = study.replace(records=records, intensity=measure | {"combination": combination}).pairing()
    # RotD50 looks along directions a degree apart.
    assert table["intensity"]["step"] == pytest.approx(0.1 * factor * (1 + ("period" in measure)), rel=1e-3)


def test_synthetic_pairs_follow_their_spectrum(study):
    source = {
        "synthetic": 1,
        "spectrum": {"periods": [0, 0.3, 3], "sa": [0.3, 0.6, 0.1]},
        "duration": 6,
        "dt": 0.05,
    }
    table = study.replace(records=source, intensity={"measure": "sa", "period": 1.65}).pairing()
    assert table["intensity"]["synthetic 1"] == pytest.approx(0.35, rel=0.1)  # What synthesis promises.


def test_records_that_cannot_be_used_are_refused(study, folder):
    with pytest.raises(om.RecordError, match="no record is found"):
        study.replace(records=folder / "*.AT2").pairing()
    still = {"still": motions.Component(acceleration=np.zeros(9), dt=0.01)}
    with pytest.raises(om.RecordError, match="intensity of zero"):
        study.replace(records=still, scales=None, intensities=[1], intensity={"measure": "pga"}).pairing()
    np.savetxt(folder / "bare.txt", np.sin(np.arange(50)) / 9)
    with pytest.raises(om.RecordError, match=r"bare\.txt.*'record_units'"):
        study.pairing()
    assert "bare" in study.replace(record_units="g", record_dt=0.02).pairing().index


def test_the_studys_units_and_step_are_only_for_files_that_state_none(study, folder):
    np.savetxt(folder / "bare.txt", [0, 98.0665, 0])
    table = study.replace(
        records=[folder, "osmodel:elcentro-180"], record_units="cm/s2", record_dt=0.005
    ).pairing()
    assert table.loc["bare", ["intensity", "duration"]].tolist() == pytest.approx([0.1, 0.01])
    assert table.loc["a", ["intensity", "duration"]].tolist() == pytest.approx([0.3, 2.98])


def test_the_intensity_is_that_of_the_part_that_is_run(study):
    ramp = {"ramp": om.Component.from_array(np.linspace(0, 0.4, 101), dt=0.04, units="g")}
    found = [study.replace(records=ramp, duration=end).pairing()["intensity"].item() for end in (1, 4, 9)]
    assert found == pytest.approx([0.1, 0.4, 0.4])


def test_a_vertical_file_without_a_pair_does_not_shake_along_x(paired):
    with pytest.warns(om.OsmodelWarning, match="belong to no pair.*kobe_UD"):
        found = paired("kobe_NS.txt", "kobe_UD.txt", "santa cruz.txt")
    assert list(found) == ["kobe_NS", "santa cruz"]


def test_a_vertical_component_that_is_named_as_x_gets_a_warning(study):
    with pytest.warns(om.OsmodelWarning, match="'quake' shakes along x with a vertical component"):
        study.replace(records={"name": "quake", "x": "osmodel:elcentro-up"}).pairing()


def test_two_sets_of_synthetic_pairs_need_their_own_seeds(study):
    def source(peak):
        return {"synthetic": 1, "spectrum": {"periods": [0, 3], "sa": [peak, 0.1]}, "duration": 6, "dt": 0.05}

    with pytest.raises(om.RecordError, match="another 'seed'"):
        study.replace(records=[source(0.5), source(0.6)]).pairing()


@pytest.mark.parametrize(
    "steps", [{"scales": [1, 20]}, {"scales": None, "intensities": [0.3, 6], "intensity": {"measure": "pga"}}]
)
def test_a_record_that_is_scaled_beyond_5_g_gets_a_warning(study, steps):
    records = {"strong": om.Component.from_array([0, 0.3, 0], dt=0.02, units="g")}
    with pytest.warns(om.OsmodelWarning, match="scales strong beyond 5 g"):
        study.replace(records=records, **steps).pairing()
