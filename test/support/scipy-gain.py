"""Prints the share that SciPy's local search gains from a solution. Usage: scipy-gain.py REFERENCE PROBLEM SOLUTION"""
import json
import sys

import numpy as np

sys.path.insert(0, sys.argv[1])
from model import Local, load, untensor

problem = load(sys.argv[2])
with open(sys.argv[3]) as file:
    solution = json.load(file)
beams = untensor(solution["beamformers"]) / np.sqrt(problem["P"])[:, None, None, None]
bits = Local(problem).run(np.array(solution["phases"]), beams)[0]
print(max(0.0, bits / solution["objectiveBits"] - 1))
