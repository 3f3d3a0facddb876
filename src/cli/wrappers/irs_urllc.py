"""Beams and surface phases that deliver short packets, by irs-urllc. It needs only NumPy."""
import json
import os
import subprocess
import tempfile

import numpy as np

__all__ = ["irs_urllc", "InputError", "Result"]

_NODE = NODE_PATH
_PROGRAM = PROGRAM_PATH


class InputError(ValueError):
    """Bad input. `code` is the kind of fault, and `path` the field at fault."""

    def __init__(self, message, code="invalid-value", path=""):
        super().__init__(message)
        self.code, self.path = code, path


class Result(dict):
    """The answer's arrays, as items or as attributes."""

    def __getattr__(self, name):
        try:
            return self[name]
        except KeyError:
            raise AttributeError(name) from None


def irs_urllc(Hd, G, Hr, **options):
    """The users receive (Hd + Hr @ diag(exp(1j * phases)) @ G) @ W @ symbols, plus noise.

    Hd: [K, N], from the station's antennas to the users, or None if blocked.
    G:  [M, N], from the antennas to the surface, or None without a surface.
    Hr: [K, M], from the surface to the users, or None likewise.

    A first axis before those holds trials. For other axes, name them: axes=("trial", "Q", "L"), where
    Q counts stations and L subcarriers. Hr has no Q axis. A link that is the same along an axis may
    have length 1 there, or lack the first axes.

    Give noisePowerW or noisePowerDbm, and maxPowerW or maxPowerDbm. The other options are minBits (0),
    errorProbability (1e-6), weight (1), symbolsPerFrame (100), objective, combining, rateModel,
    phaseBits, surface, channelError, constraints, method, seed, effort, fixedPhases, timeLimitMs,
    workers and progress.

    The result has W [..., N, K], phases [T, M], userBits [T, K], and for each trial feasible, status,
    objectiveBits and objectiveValue. Without a trial axis there is no T.
    """
    links = {name: _numbers(name, link) for name, link in dict(Hd=Hd, G=G, Hr=Hr).items() if link is not None}
    text = json.dumps(options, default=_plain).encode()
    with tempfile.TemporaryDirectory() as folder:
        request, answer = (os.path.join(folder, name) for name in ("request.npz", "result.npz"))
        np.savez(request, options=np.frombuffer(text, np.uint8), **links)
        mend = 'If Node or the package has moved, run "npx irs-urllc wrapper python" again.'
        try:
            status = subprocess.run([_NODE, _PROGRAM, "call", request]).returncode
        except OSError as error:
            raise RuntimeError(f"Node cannot be started. {mend}") from error
        if not os.path.exists(answer):
            raise RuntimeError(f"irs-urllc ended with status {status}. {mend}")
        with np.load(answer) as arrays:
            result = Result({name: arrays[name] for name in arrays.files})
    if "errorCode" in result:
        message, path = (bytes(result[name].astype(np.uint8)).decode() for name in ("errorMessage", "errorPath"))
        raise InputError(message, str(result["errorCode"]), path)
    result["feasible"] = result["feasible"].astype(bool)
    if "elementStates" in result:
        result["elementStates"] = result["elementStates"].astype(int)
    return Result({name: value.item() if value.ndim == 0 else value for name, value in result.items()})


def _numbers(name, link):
    try:
        return np.asarray(link, complex)
    except (TypeError, ValueError) as error:
        raise InputError(f"{name}: must be an array of numbers, but {error}", path=name) from None


def _plain(value):
    array = np.asarray(value)
    if array.dtype == object:
        raise InputError(f"options: {type(value).__name__} is not plain data; give numbers, text, lists and dicts")
    return dict(re=array.real.tolist(), im=array.imag.tolist()) if np.iscomplexobj(array) else array.tolist()
