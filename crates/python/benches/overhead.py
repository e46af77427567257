"""Prints the least seconds a call that `solve` takes on the curve given as JSON."""

import json
import sys
import timeit

import reparam


def main() -> None:
    curve = [(x["num"], x["den"]) for x in json.loads(sys.argv[1])]
    calls = 10_000
    print(min(timeit.repeat(lambda: reparam.solve(curve), number=calls, repeat=20)) / calls)


if __name__ == "__main__":
    main()
