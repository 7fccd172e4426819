"""Makes seeded classes of JFLAP files that are shaped like real ones."""

from __future__ import annotations

import random
from dataclasses import dataclass, replace
from pathlib import Path


@dataclass(frozen=True)
class Automaton:
    """State 0 is the start."""

    states: int
    accepting: frozenset[int]
    transitions: tuple[tuple[int, str, int], ...]


@dataclass(frozen=True)
class Exercise:
    target: Automaton
    answers: list[Automaton]
    alphabet: str = "ab"


def with_slip(automaton: Automaton, rng: random.Random) -> Automaton:
    """One state flipped, or one transition dropped or redirected."""
    kind, transitions = rng.randrange(3), list(automaton.transitions)
    if kind == 0 or not transitions:
        return replace(automaton, accepting=automaton.accepting ^ {rng.randrange(automaton.states)})
    source, symbol, _ = transitions.pop(rng.randrange(len(transitions)))
    if kind == 1:
        transitions.append((source, symbol, rng.randrange(automaton.states)))
    return replace(automaton, transitions=tuple(transitions))


def redrawn(automaton: Automaton, rng: random.Random) -> Automaton:
    """The same language, with one state split in two and the transitions in another order."""
    transitions, twin = list(automaton.transitions), automaton.states
    rng.shuffle(transitions)
    source, symbol, old = transitions.pop()
    transitions.append((source, symbol, twin))
    transitions += [(twin, read, to) for start, read, to in transitions if start == old]
    return Automaton(twin + 1, automaton.accepting | ({twin} if old in automaton.accepting else set()), tuple(transitions))


def exercise(rng: random.Random, is_deterministic: bool) -> Exercise:
    """A target of four to eight states, and twenty answers, of which seven have slips."""
    states = rng.randint(4, 8)
    spine = [(state, rng.choice("ab"), state + 1) for state in range(states - 1)]
    taken = {(state, symbol) for state, symbol, _ in spine}
    if is_deterministic:
        cells = [(state, symbol) for state in range(states) for symbol in "ab" if (state, symbol) not in taken]
    else:
        cells = [(rng.randrange(states), rng.choice(["a", "b", "a", "b", ""])) for _ in range(states - 1)]
    transitions = spine + [(state, symbol, rng.randrange(states)) for state, symbol in cells]
    target = Automaton(states, frozenset({states - 1, rng.randrange(1, states)}), tuple(transitions))
    answers = [redrawn(target, rng) for _ in range(20)]
    for index in [0, 1, 2, 3, 4, 5, 6, 0, 1, 2, 0]:
        answers[index] = with_slip(answers[index], rng)
    return Exercise(target, answers)


def jflap(automaton: Automaton, rng: random.Random) -> str:
    """The file as JFLAP 7 writes it on Windows. Its coordinates make it unlike any other."""
    lines = ["\t<type>fa</type>", "\t<automaton>", "\t\t<!--The list of states.-->"]
    for state in range(automaton.states):
        x, y = 60 + state % 4 * 130 + rng.randrange(50), 60 + state // 4 * 130 + rng.randrange(50)
        lines += [f'\t\t<state id="{state}" name="q{state}">', f"\t\t\t<x>{x}.0</x>", f"\t\t\t<y>{y}.0</y>"]
        lines += ["\t\t\t<initial/>"] * (state == 0) + ["\t\t\t<final/>"] * (state in automaton.accepting)
        lines.append("\t\t</state>")
    lines.append("\t\t<!--The list of transitions.-->")
    for source, symbol, to in automaton.transitions:
        read = f"<read>{symbol}</read>" if symbol else "<read/>"
        lines += ["\t\t<transition>", f"\t\t\t<from>{source}</from>", f"\t\t\t<to>{to}</to>", f"\t\t\t{read}"]
        lines.append("\t\t</transition>")
    head = '<?xml version="1.0" encoding="UTF-8" standalone="no"?><!--Created with JFLAP 7.1.--><structure>'
    return "&#13;\n".join([head, *lines, "\t</automaton>", "</structure>"])


def typed(automaton: Automaton) -> str:
    lines = ["start: q0", "accept: " + ", ".join(f"q{state}" for state in sorted(automaton.accepting))]
    return "\n".join(lines + [f"q{source} {symbol or 'eps'} -> q{to}" for source, symbol, to in automaton.transitions])


def homework() -> list[Exercise]:
    rng = random.Random(1)
    return [exercise(rng, is_deterministic=number < 12) for number in range(20)]


def write_class(root: Path, exercises: list[Exercise], students: int, as_sheets: bool = False) -> None:
    """Each student draws an answer to each exercise, and a fifth of these get one more slip.

    The answers are the same in JFLAP files and in one Markdown sheet for each student.
    """
    rng = random.Random(2)
    (root / "exercises").mkdir(parents=True)
    for number, exercise in enumerate(exercises, 1):
        (root / f"exercises/q{number}.jff").write_text(jflap(exercise.target, rng))
        text = f'alphabet = "{exercise.alphabet}"\npoints = 5\n[target]\nfile = "q{number}.jff"\n'
        (root / f"exercises/q{number}.toml").write_text(text)
    for student in range(students):
        folder = root / f"submissions/student{student:05}"
        folder.mkdir(parents=True)
        sections = [f"# Homework of student {student}"]
        for number, exercise in enumerate(exercises, 1):
            answer = rng.choice(exercise.answers)
            answer = with_slip(answer, rng) if rng.random() < 0.2 else answer
            drawing = jflap(answer, rng)
            sections.append(f"## Problem {number}\n\nMy automaton is:\n\n```\n{typed(answer)}\n```")
            if not as_sheets:
                (folder / f"q{number}.jff").write_text(drawing)
        if as_sheets:
            (folder / "answers.md").write_text("\n\n".join(sections) + "\n")
    write_modes(root)


def write_modes(root: Path) -> None:
    (root / "verdicts.toml").write_text('[feedback]\nhints = "verdict"\n[scoring]\npartial_credit = false\n')
    (root / "everything.toml").write_text('[feedback]\nhints = "fix"\n')
