"""Grades a class with automata-lib, as a teacher's own script would: a verdict for each file."""

import sys
from pathlib import Path
from xml.etree import ElementTree

from automata.fa.dfa import DFA
from automata.fa.nfa import NFA


def read(path: Path, alphabet: set[str]) -> DFA:
    root = ElementTree.parse(path).getroot()
    states = {state.attrib["id"]: state for state in root.iter("state")}
    transitions: dict[str, dict[str, set[str]]] = {name: {} for name in states}
    for arrow in root.iter("transition"):
        row = transitions[arrow.findtext("from", "")]
        row.setdefault(arrow.findtext("read", ""), set()).add(arrow.findtext("to", ""))
    nfa = NFA(
        states=set(states),
        input_symbols=alphabet,
        transitions=transitions,
        initial_state=next(name for name, state in states.items() if state.find("initial") is not None),
        final_states={name for name, state in states.items() if state.find("final") is not None},
    )
    return DFA.from_nfa(nfa, minify=False)


def main(course: Path) -> None:
    exercises = (course / "exercises").glob("*.toml")
    alphabets = {path.stem: set(path.read_text().split('"')[1]) for path in exercises}
    targets = {name: read(course / f"exercises/{name}.jff", alphabet) for name, alphabet in alphabets.items()}
    for path in sorted((course / "submissions").glob("*/*.jff")):
        is_right = read(path, alphabets[path.stem]) == targets[path.stem]
        print(f"{path.parent.name}/{path.name},{'correct' if is_right else 'incorrect'}")


if __name__ == "__main__":
    main(Path(sys.argv[1]))
