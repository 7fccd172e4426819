"""Times Nerode and its peers side by side, and prints the tables of docs/benchmarks.md."""

import json
import os
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

from pyformlang.cfg import CFG

from classes import Exercise, homework, write_class
from typed_classes import write_typed_class

PROJECT = Path(__file__).resolve().parent.parent
NERODE = PROJECT / "target/release/nerode"
ROUNDS = 7

Command = list[str | Path]


@dataclass
class Cost:
    seconds: float
    megabytes: float


def measure(command: Command, scratch: Path) -> Cost:
    """One run, into an empty folder of reports."""
    shutil.rmtree(scratch / "reports", ignore_errors=True)
    start = time.perf_counter()
    process = subprocess.Popen(command, stdout=subprocess.DEVNULL)
    _, status, usage = os.wait4(process.pid, 0)
    seconds = time.perf_counter() - start
    process.returncode = os.waitstatus_to_exitcode(status)
    assert process.returncode in (0, 1), command
    return Cost(seconds, usage.ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10))


def medians(commands: list[Command], scratch: Path) -> list[Cost]:
    """The commands take turns, so that a slow spell of the machine hits all of them."""
    rounds = [[measure(command, scratch) for command in commands] for _ in range(ROUNDS)]
    return [Cost(statistics.median(c.seconds for c in costs), max(c.megabytes for c in costs)) for costs in zip(*rounds)]


def grade(course: Path, mode: str, jobs: int) -> Command:
    formats = "json,csv" if mode == "verdicts" else "html,md,csv,json"
    return [NERODE, "grade", course / f"{mode}.toml", "--format", formats, f"--jobs={jobs}", "--out", course.parent / "reports"]


def check_agreement(peer: Command, course: Path) -> None:
    measure(grade(course, "verdicts", 2), course.parent)
    students = json.loads((course.parent / "reports/results.json").read_text())["students"]
    ours = sorted(f"{answer['file']},{answer['verdict']}" for student in students for answer in student["answers"])
    assert ours == sorted(subprocess.check_output(peer, text=True).split()), "the verdicts differ"
    print(f"Both give the same {len(ours)} verdicts; {sum(line.endswith(',incorrect') for line in ours)} are incorrect.\n")


def classes(exercises: list[Exercise], scratch: Path) -> None:
    small, large = scratch / "small", scratch / "large"
    write_class(small, exercises, 1_000)
    write_class(large, exercises, 10_000)
    os.sync()
    peer: Command = [sys.executable, PROJECT / "benches/peer.py", small]
    check_agreement(peer, small)
    sizes = [(small, 2), (small, 1), (large, 2)]
    runs = [grade(course, mode, jobs) for mode in ("verdicts", "everything") for course, jobs in sizes]
    script, *costs = medians([peer, *runs], scratch)
    print(f"The automata-lib script takes {script.seconds:.2f} s for 1,000 students.\n")
    print("| Nerode | 1,000 students | Against the script | On one thread | 10,000 students | Their memory |")
    print("|---|--:|--:|--:|--:|--:|")
    for name, (two, one, ten) in [("Verdicts alone", costs[:3]), ("Everything on", costs[3:])]:
        print(
            f"| {name} | {two.seconds:.2f} s | {script.seconds / two.seconds:.1f} × "
            f"| {one.seconds:.2f} s ({one.seconds / two.seconds:.2f} ×) "
            f"| {ten.seconds:.2f} s ({ten.seconds / two.seconds:.1f} ×) | {ten.megabytes:.0f} MB |"
        )


def sheets(exercises: list[Exercise], scratch: Path) -> None:
    files, typed = scratch / "files", scratch / "sheets"
    write_class(files, exercises, 1_000)
    write_class(typed, exercises, 1_000, as_sheets=True)
    print("\n| 1,000 students | JFLAP files | One Markdown sheet each |\n|---|--:|--:|")
    for name, mode in [("Verdicts alone", "verdicts"), ("Everything on", "everything")]:
        drawn, written = medians([grade(course, mode, 2) for course in (files, typed)], scratch)
        print(f"| {name} | {drawn.seconds:.2f} s | {written.seconds:.2f} s ({written.seconds / drawn.seconds:.2f} ×) |")


def typed_classes(scratch: Path) -> None:
    rows = []
    for kind, name in [("cfg", "Five grammars"), ("pda", "Five PDAs"), ("tm", "Two Turing machines")]:
        small, large = scratch / kind, scratch / f"{kind}-large"
        write_typed_class(small, kind, 300)
        write_typed_class(large, kind, 3_000)
        sizes = [(small, 2), (small, 1), (large, 2)]
        two, one, ten = medians([grade(course, "everything", jobs) for course, jobs in sizes], scratch)
        rows.append(
            f"| {name} | {two.seconds:.2f} s | {one.seconds:.2f} s ({one.seconds / two.seconds:.2f} ×) "
            f"| {ten.seconds:.2f} s ({ten.seconds / two.seconds:.1f} ×) |"
        )
    print("\n| Each student has | 300 students | On one thread | 3,000 students |\n|---|--:|--:|--:|", *rows, "", sep="\n")
    peer: Command = [sys.executable, PROJECT / "benches/grammar_peer.py", scratch / "cfg"]
    check_agreement(peer, scratch / "cfg")
    script, ours = medians([peer, grade(scratch / "cfg", "verdicts", 2)], scratch)
    print(f"The pyformlang script takes {script.seconds:.2f} s for the grammars, and Nerode {ours.seconds:.2f} s.")


def pyformlang_pair() -> float:
    start = time.perf_counter()
    texts = ["S -> a S b S | b S a S | $", "S -> a B | b A | $\nA -> a S | b A A\nB -> b S | a B B"]
    first, second = ({tuple(word) for word in CFG.from_text(text).get_words(12)} for text in texts)
    assert first == second and len(first) == 1275
    return time.perf_counter() - start


def algorithms(scratch: Path) -> None:
    ours = json.loads(subprocess.check_output(["cargo", "bench", "--quiet", "--bench", "algorithms"], cwd=PROJECT))
    theirs = statistics.median(pyformlang_pair() for _ in range(ROUNDS))
    students = sorted((PROJECT / "submissions").iterdir())
    checks = medians([[NERODE, "check", student, "--course", PROJECT] for student in students], scratch)
    pair = ours["grammar_pair"]
    print("\n| Task | Nerode |\n|---|---|")
    print(f"| Two grammars, to length 12 | {pair * 1e6:.0f} µs; pyformlang takes {theirs:.2f} s, {theirs / pair:,.0f} × as long |")
    print(f"| Two random 8-state NFAs | {ours['nfa_pair'] * 1e6:.1f} µs |")
    print(f"| The five-state busy beaver | {1e-6 / ours['turing_step']:.0f} million steps a second |")
    print(f"| `nerode check`, the slowest example student | {max(cost.seconds for cost in checks):.2f} s |")


if __name__ == "__main__":
    subprocess.run(["cargo", "build", "--quiet", "--release"], cwd=PROJECT, check=True)
    with tempfile.TemporaryDirectory() as folder:
        classes(homework(), Path(folder))
        sheets(homework(), Path(folder))
        typed_classes(Path(folder))
        algorithms(Path(folder))
