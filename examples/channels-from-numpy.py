"""Writes channels from NumPy, with a problem file that says what each array is and a study over the draws.

    python3 channels-from-numpy.py
    npx irs-urllc solve problem.json --out solution.npz
    npx irs-urllc sweep study.json --out results
"""
import json

import numpy as np

random = np.random.default_rng(1)
trials, K, M, N = 8, 2, 16, 4


def rayleigh(gain_db, *shape):
    return 10 ** (gain_db / 20) * (random.normal(size=shape) + 1j * random.normal(size=shape)) / np.sqrt(2)


# One station and one subcarrier, with y = (Hr @ diag(exp(1j * theta)) @ G + Hd) @ w.
np.savez("channels.npz", Hd=rayleigh(-120, trials, K, N), G=rayleigh(-65, trials, M, N), Hr=rayleigh(-60, trials, K, M))

problem = {
    "format": "irs-urllc/problem",
    "version": 1,
    "noisePowerW": 1e-13,
    "symbolsPerFrame": 100,
    "maxPowerW": 1,
    "users": {"minBits": 100, "errorProbability": 1e-6},
    "channels": {
        "file": "channels.npz",
        "trial": 0,
        # The rows of Hd and Hr multiply the signal as they are, so they hold the conjugates of g and h.
        "direct": {"variable": "Hd", "axes": ["trial", "K", "N"], "conjugated": True},
        "bsToIrs": {"variable": "G", "axes": ["trial", "M", "N"]},
        "irsToUser": {"variable": "Hr", "axes": ["trial", "K", "M"], "conjugated": True},
    },
}
study = {
    "format": "irs-urllc/study",
    "version": 1,
    "problem": "problem.json",
    "sweep": {"parameter": "maxPowerDbm", "values": [20, 25, 30]},
    "trials": trials,
}
for name, content in [("problem.json", problem), ("study.json", study)]:
    with open(name, "w") as file:
        json.dump(content, file, indent=2)
