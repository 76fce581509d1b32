"""Let osmodel build an isolated frame, then carry on with your own OpenSees commands and opsvis."""

import matplotlib.pyplot as plt

import osmodel as om

# This loads OpenSeesPy on any system, so it goes before opsvis.
ops = om.opensees.import_ops()
import opsvis  # noqa: E402

plan = {"weight": 1200, "center": [6.6, 3.3], "size": [12, 6]}
model = om.Model(
    units={"force": "kN", "length": "m"},
    materials={"concrete": {"E": 25e6}},
    sections={"frame": {"material": "concrete", "b": 0.4, "h": 0.4}},
    levels=[om.Level(name=name, elevation=3 * n, **plan) for n, name in enumerate(["base", "1", "roof"])],
    grid=om.Grid(x=[0, 6, 12], y=[0, 6], columns="frame", beams="frame"),
    bearings={"pendulum": om.FrictionPendulum(radius=2.0, friction=0.06)},
    isolators=[om.Isolators(bearing="pendulum", below="base", at="columns")],
    analyses=[om.History(name="elcentro", x="osmodel:elcentro-180", scale=1.5, duration=8, substeps=4)],
)
figure = plt.figure(figsize=(12, 9), layout="constrained")
views = [figure.add_subplot(2, 2, number, projection="3d") for number in (1, 2, 3)]

# Modes. eigen would see a real bearing as stuck, so these are springs.
built = om.opensees.build(model, devices="linear", damped=False, wipe=True)
print("Periods:", built.periods(modes=3))
plt.sca(views[0])
opsvis.plot_model(node_labels=0, element_labels=0, local_axes=False, ax=views[0])
plt.sca(views[1])
opsvis.plot_mode_shape(3, ax=views[1])

# A push of your own, on the real bearings.
built = om.opensees.build(model, damped=False, wipe=True)
ops.timeSeries("Linear", 1)
ops.pattern("Plain", 1, 1)
ops.load(built.levels["roof"], 400, 0, 0, 0, 0, 0)
assert ops.analyze(built.set_up_static(steps=50)) == 0
print("Foot of the corner column:", ops.eleForce(built.column_at("1", 0, 0))[:6])
plt.sca(views[2])
opsvis.plot_defo(sfac=10, ax=views[2])

# The model's record, without and with a dashpot of your own across the isolation layer.
loops, peaks = figure.add_subplot(2, 2, 4, xlabel="Displacement [m]", ylabel="Shear [kN]"), {}
for case in ("as built", "with the damper"):
    built = om.opensees.build(model, wipe=True)
    bearing = built.isolator_at(6, 0)
    if case == "with the damper":
        dashpot = built.new_tag("uniaxialMaterial")
        ops.uniaxialMaterial("Elastic", dashpot, 0.0, 400.0)
        ops.element("zeroLength", built.new_tag("element"), *bearing.nodes, "-mat", dashpot, "-dir", 1)
    steps, dt = built.set_up_history("elcentro")
    moved, shear = [], []
    for _ in range(steps):
        assert ops.analyze(1, dt) == 0
        moved.append(bearing.deformation()[0])
        shear.append(bearing.force()[0])
    peaks[case] = max(map(abs, moved))
    loops.plot(moved, shear, label=case)
    print(f"The bearing moves {peaks[case]:.3f} m {case}.")

loops.legend()
for axes, title in zip(figure.axes, ("Model", "Mode 3", "Push × 10", "The bearing at (6, 0)"), strict=True):
    axes.set_title(title)
figure.savefig("own_opensees_script.png")
