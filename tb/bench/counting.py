"""counting.py PRN ROUNDS: the time of a run under `--ack count`, over that under `--ack host`."""

import json
import sys

from contenders import MPIRUN, execute
from speed import spread

MODELS = {
    "PHOLD, 1,024 LPs": ["phold", "--end=2000"],
    "PHOLD, 16 LPs": ["phold", "--lps=16", "--end=20000"],
    "The multiplier": ["logic", "--cycles=400"],
}
FABRICS = {"threads": [], "mpi": MPIRUN}


def ratio(command: list[str]) -> float:
    count, host = (
        float(json.loads(execute([*command, f"--ack={ack}", "--json"])[0])["wall_seconds"])
        for ack in ("count", "host")
    )
    return count / host


def main() -> None:
    prn, rounds = sys.argv[1:]
    print("\nThe time under counting, over that under host, on 2 nodes\n")
    print("| Model | Protocol | `threads` | `mpi` |\n| --- | --- | --- | --- |")
    for name, model in MODELS.items():
        for protocol in ("timewarp", "conservative"):
            words = [prn, "run", *model, f"--protocol={protocol}", "--nodes=2"]
            cells = [
                spread(
                    [ratio([*launcher, *words, f"--fabric={fabric}"]) for _ in range(int(rounds))]
                )
                for fabric, launcher in FABRICS.items()
            ]
            print(f"| {name} | `{protocol}` | {' | '.join(cells)} |", flush=True)


if __name__ == "__main__":
    main()
