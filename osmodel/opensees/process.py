"""OpenSees in a child process, so that an exit or a crash there is an exception here."""

import os
import pickle
import subprocess
import sys
import tempfile
from collections.abc import Sequence
from contextlib import suppress
from typing import Any

import numpy as np

from osmodel.arrays import Floats
from osmodel.errors import EngineError
from osmodel.opensees.commands import Command

# A fresh interpreter, rather than multiprocessing, which would run the user's script again.
_START = "import sys; sys.path[:] = sys.argv[1:]; from osmodel.opensees.worker import serve; serve()"


class Process:
    """One child process with one OpenSees domain."""

    def __init__(self) -> None:
        self._log = tempfile.TemporaryFile("a+b")  # noqa: SIM115 - it lives as long as the process
        self._seen = 0
        self._child = subprocess.Popen(
            [sys.executable, "-P", "-u", "-c", _START, *map(str, sys.path)],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=self._log,
            env=os.environ | {"OMP_NUM_THREADS": "1", "OPENBLAS_NUM_THREADS": "1", "PYTHONUNBUFFERED": ""},
        )

    def close(self) -> None:
        self._child.kill()
        self._child.wait()
        for stream in (self._child.stdin, self._child.stdout, self._log):
            with suppress(OSError):
                assert stream
                stream.close()

    def execute(self, commands: Sequence[Command]) -> None:
        """Run commands, or raise with OpenSees' own words."""
        self._ask("execute", commands)

    def converges(self, commands: Sequence[Command]) -> bool:
        """Run commands, and return whether each `analyze` among them found its equilibrium."""
        try:
            self.execute(commands)
        except EngineError as fault:
            if "command: analyze" not in str(fault):
                raise
            return False
        return True

    def read(self, queries: Sequence[Command]) -> Floats:
        """Return the answers to queries, end to end."""
        return np.frombuffer(self._ask("read", queries))

    def march(
        self,
        most: int,
        substeps: int,
        step: tuple[float, ...],
        often: Sequence[Command],
        seldom: Sequence[Command],
    ) -> tuple[int, tuple[Floats, Floats] | None]:
        """Step on for a while. Return the groups of substeps done, and a row a reading unless a step failed."""
        done, failed, quick, slow = self._ask("march", most, substeps, step, often, seldom)
        if failed:
            return done, None
        readings = np.frombuffer(quick).reshape(done * substeps, -1), np.frombuffer(slow).reshape(done, -1)
        # OpenSees can return success with NaN for an answer.
        return (done, readings) if all(np.isfinite(part).all() for part in readings) else (0, None)

    def last_words(self) -> str:
        """Return the end of what OpenSees printed during the last request."""
        self._log.seek(max(self._seen, self._log.seek(0, os.SEEK_END) - 2000))
        lines = self._log.read().decode(errors="replace").splitlines()
        said = [line.strip() for line in lines if line.strip() and "Process 0 Terminating" not in line]
        return "".join(f"\n  OpenSees: {line}" for line in said[-8:])

    def _ask(self, task: str, *arguments: Any) -> Any:
        assert self._child.stdin
        assert self._child.stdout
        self._seen = self._log.seek(0, os.SEEK_END)
        try:
            pickle.dump((task, arguments), self._child.stdin)
            self._child.stdin.flush()
            done, answer = pickle.load(self._child.stdout)
        except (EOFError, OSError, pickle.UnpicklingError):
            status = self._child.wait()
            how = f"was killed by signal {-status}" if status < 0 else f"exited with status {status}"
            raise EngineError(f"The OpenSees process {how}.{self.last_words()}") from None
        if not done:
            raise EngineError(f"{answer}{self.last_words()}")
        return answer
