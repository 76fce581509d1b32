"""What an executor's worker runs. It hands the runs to a process of its own, so that it outlives them."""

import pickle
import threading

from osmodel import __version__
from osmodel.errors import EngineError
from osmodel.studies.bench import Outcome
from osmodel.studies.crew import Crew

_PATIENCE = 10.0
"""In s: how long a process waits for more runs. No executor says when the last has been given out."""

_lock = threading.Lock()
_crews: dict[str, Crew] = {}
_alarms: dict[str, threading.Timer] = {}


def run_batch(token: str, release: str, job: bytes, batch: bytes) -> list[Outcome]:
    """Return the outcomes of a pickled batch. `token` names the job, and `release` its version of osmodel."""
    with _lock:
        if token not in _crews:
            if __version__ != release:
                raise EngineError(
                    f"A worker has osmodel {__version__}, and this machine has {release}. Install the "
                    "same version on both."
                )
            _crews[token] = Crew(pickle.loads(job))
        crew = _crews[token]
    try:
        return list(crew.run(pickle.loads(batch)))
    finally:
        with _lock:
            if token in _alarms:
                _alarms.pop(token).cancel()
            if token in _crews:
                _alarms[token] = alarm = threading.Timer(_PATIENCE, crew.rest)
                alarm.daemon = True
                alarm.start()


def dismiss(token: str) -> None:
    """End the processes that this one keeps for a job."""
    with _lock:
        crew, alarm = _crews.pop(token, None), _alarms.pop(token, None)
    if alarm:
        alarm.cancel()
    if crew:
        crew.dismiss()
