"""Times an expression in `x` over the samples on standard input, one a line.

Arguments: a module, which the expression knows by its last name, and the expression.
Prints the seconds for one call, then each answer. Exits with 3 if the module is absent.
"""

import importlib
import sys
import time
import warnings


def main(module: str, expression: str) -> int:
    try:
        numpy = importlib.import_module("numpy")
        names = {module.rpartition(".")[2]: importlib.import_module(module)}
    except ImportError:
        return 3
    warnings.simplefilter("ignore")
    job = eval(f"lambda x: {expression}", names)
    samples = [numpy.array(line.split(), dtype=float) for line in sys.stdin]
    best = float("inf")
    answers: list[float] = []
    rounds, began = 0, time.perf_counter()
    while rounds < 3 or time.perf_counter() - began < 0.5:
        rounds += 1
        start = time.perf_counter()
        answers = [float(job(x)) for x in samples]
        best = min(best, time.perf_counter() - start)
    print(best / len(samples), *answers, sep="\n")
    return 0


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
