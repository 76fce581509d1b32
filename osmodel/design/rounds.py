"""Sizing in rounds: a bearing's size changes the response, and the response changes what it must bear."""

from collections.abc import Callable
from dataclasses import dataclass

from osmodel.design import bearings
from osmodel.design.duty import Duty, Target
from osmodel.design.histories import Runs
from osmodel.design.kinds import Bearing
from osmodel.design.sheet import Sheet
from osmodel.model.design.bearings import Details, Sizing

MOST_ROUNDS = 6
MARGIN = 1.03
"""On the demands that a bearing is sized again for, since its new size moves them a little."""


@dataclass(frozen=True, kw_only=True)
class Round:
    """One set of bearings, with all that was found of it."""

    sheet: Sheet
    bearings: dict[str, Bearing]
    details: dict[str, Details]
    duties: dict[str, Duty]
    displacement: float
    """Of the bearings with nominal properties, for their secant stiffness."""
    runs: Runs | None

    def is_big_enough(self) -> bool:
        """Tell whether no bearing fails a limit that a larger one would meet."""
        trial = self.sheet.scratch()
        for name, bearing in self.bearings.items():
            bearings.check(trial, bearing, self.details[name], self.duties[name])
        return all(failure.key in ("limit.uplift", "limit.slope") for failure in trial.failures)


Attempt = Callable[[dict[str, Duty], bool], Round]
"""Sizes bearings for some duties and works out the response, with or without the dynamic procedures."""


def in_rounds(attempt: Attempt, *, dynamic: bool) -> Round:
    """Return the first round whose bearings bear what they themselves bring about."""
    duties: dict[str, Duty] = {}
    for with_dynamics in (False, True) if dynamic else (False,):
        for _ in range(MOST_ROUNDS):
            found = attempt(duties, with_dynamics)
            if found.is_big_enough():
                break
            duties = {name: _raised(duty, duties.get(name, duty)) for name, duty in found.duties.items()}
    return found


def _raised(duty: Duty, before: Duty) -> Duty:
    return duty.replace(
        greatest_displacement=max(MARGIN * duty.greatest_displacement, before.greatest_displacement),
        greatest_load=max(MARGIN * (duty.greatest_load or 0.0), before.greatest_load or 0.0),
    )


def size_all(
    sheet: Sheet, sizing: Sizing, targets: dict[str, Target], duties: dict[str, Duty]
) -> tuple[dict[str, Bearing], dict[str, Details]]:
    """Size each group's bearing. In the first round, its duty is no more than its target."""
    sized = {}
    for name, target in targets.items():
        sheet.section("sizing", name=name)
        duty = duties.get(name) or Duty(
            load=target.weight, greatest_displacement=target.displacement, rotation=0.0
        )
        sized[name] = bearings.size(sheet, sizing, target, duty)
    return {name: pair[0] for name, pair in sized.items()}, {name: pair[1] for name, pair in sized.items()}


def check_all(found: Round, names: list[str]) -> None:
    """Write down the check of each group's bearing, and then the schedule."""
    rows = {}
    for name, bearing in found.bearings.items():
        found.sheet.section("bearing", name=name)
        bearings.check(found.sheet, bearing, found.details[name], found.duties[name])
        rows[name] = names.count(name), bearing, found.details[name], found.duties[name]
    bearings.write_schedule(found.sheet, rows)
