"""Makes seeded classes of typed grammars, PDAs and Turing machines, in each student's own names and order."""

import random
import re
from dataclasses import dataclass
from pathlib import Path

from classes import write_modes


@dataclass(frozen=True)
class TypedExercise:
    """Semicolons stand between lines. Variables and states are the capitals, apart from L and R."""

    alphabet: str
    target: str
    answers: list[str]


MATCHED = "S -> aSb; S -> ε"
BALANCED = "S -> aSbS; S -> bSaS; S -> ε"
NESTED = "S -> aSbS; S -> ε"
PALINDROMES = "S -> aSa; S -> bSb; S -> a; S -> b; S -> ε"
SUMMED = "S -> aSc; S -> T; T -> bTc; T -> ε"

GRAMMARS = [
    TypedExercise("ab", MATCHED, [MATCHED, "S -> T; S -> ε; T -> aTb; T -> ab", "S -> aT; S -> ε; T -> Sb"]),
    TypedExercise("ab", BALANCED, [
        BALANCED,
        "S -> SS; S -> aSb; S -> bSa; S -> ε",
        "S -> aB; S -> bA; S -> ε; A -> aS; A -> bAA; B -> bS; B -> aBB",
    ]),
    TypedExercise("ab", NESTED, [NESTED, "S -> SS; S -> aSb; S -> ε", "S -> TS; S -> ε; T -> aSb"]),
    TypedExercise("ab", PALINDROMES, [PALINDROMES, "S -> aSa; S -> bSb; S -> T; T -> a; T -> b; T -> ε"]),
    TypedExercise("abc", SUMMED, [SUMMED, "S -> aSc; S -> bTc; S -> ε; T -> bTc; T -> ε"]),
]

PDA = "start: P; accept: F; stack: z; "
PDAS = [
    TypedExercise("ab", MATCHED, [PDA + "P a ε -> P x; P ε ε -> Q ε; Q b x -> Q ε; Q ε z -> F z"]),
    TypedExercise("ab", BALANCED, [
        PDA + "P a z -> P xz; P a x -> P xx; P a y -> P ε; P b z -> P yz; P b y -> P yy; P b x -> P ε; P ε z -> F z",
        PDA + "P a ε -> P x; P a y -> P ε; P b ε -> P y; P b x -> P ε; P ε z -> F z",
    ]),
    TypedExercise("ab", NESTED, [PDA + "P a ε -> P x; P b x -> P ε; P ε z -> F z"]),
    TypedExercise("ab", PALINDROMES, [
        PDA + "P a ε -> P x; P b ε -> P y; P a ε -> Q ε; P b ε -> Q ε; P ε ε -> Q ε; Q a x -> Q ε; Q b y -> Q ε; Q ε z -> F z",
    ]),
    TypedExercise("abc", SUMMED, [
        PDA + "P a ε -> P x; P ε ε -> Q ε; Q b ε -> Q x; Q ε ε -> T ε; T c x -> T ε; T ε z -> F z",
    ]),
]

TM = "start: S; accept: F; "
MACHINES = [
    TypedExercise("ab", MATCHED, [
        TM + "S a -> P _ R; S _ -> F _ R; P a -> P a R; P b -> P b R; P _ -> Q _ L; Q b -> T _ L; "
        "T a -> T a L; T b -> T b L; T _ -> S _ R",
        TM + "S a -> P x R; S y -> E y R; S _ -> F _ R; P a -> P a R; P y -> P y R; P b -> Q y L; "
        "Q a -> Q a L; Q y -> Q y L; Q x -> S x R; E y -> E y R; E _ -> F _ R",
    ]),
    TypedExercise("ab", PALINDROMES, [
        TM + "S a -> P _ R; S b -> Q _ R; S _ -> F _ R; P a -> P a R; P b -> P b R; P _ -> U _ L; Q a -> Q a R; "
        "Q b -> Q b R; Q _ -> V _ L; U a -> T _ L; U _ -> F _ R; V b -> T _ L; V _ -> F _ R; T a -> T a L; "
        "T b -> T b L; T _ -> S _ R",
    ]),
]

KINDS = {"cfg": GRAMMARS, "pda": PDAS, "tm": MACHINES}


def with_slip(line: str, kind: str, rng: random.Random) -> str:
    """A move goes the other way, or a symbol is written twice."""
    if kind == "tm":
        return line[:-1] + {"L": "R", "R": "L"}[line[-1]]
    start = line.rindex(" ") + 1
    place = rng.randrange(start, len(line))
    return line if line[place] == "ε" else line[: place + 1] + line[place:]


def retyped(answer: str, kind: str, rng: random.Random) -> str:
    """The first rule stays first, since it gives the start. A third of the answers get a slip."""
    lines = answer.split("; ")
    first = next(place for place, line in enumerate(lines) if "->" in line)
    rest = lines[first + 1 :]
    rng.shuffle(rest)
    lines[first + 1 :] = rest
    if rng.random() < 1 / 3:
        place = rng.randrange(first, len(lines))
        lines[place] = with_slip(lines[place], kind, rng)
    text = "\n".join(lines) + "\n"
    names = sorted(set(re.findall("[A-KM-QS-Z]", text)))
    return text.translate(dict(zip(map(ord, names), rng.sample("ACDGHJKMNOPQTUVW", len(names)))))


def write_typed_class(root: Path, kind: str, students: int) -> None:
    rng = random.Random(3)
    (root / "exercises").mkdir(parents=True)
    for number, exercise in enumerate(KINDS[kind], 1):
        (root / f"exercises/q{number}.txt").write_text(exercise.target.replace("; ", "\n") + "\n", encoding="utf-8")
        text = f'alphabet = "{exercise.alphabet}"\nanswer = "{kind}"\npoints = 5\n[target]\nfile = "q{number}.txt"\n'
        (root / f"exercises/q{number}.toml").write_text(text)
    for student in range(students):
        folder = root / f"submissions/student{student:05}"
        folder.mkdir(parents=True)
        for number, exercise in enumerate(KINDS[kind], 1):
            (folder / f"q{number}.txt").write_text(retyped(rng.choice(exercise.answers), kind, rng), encoding="utf-8")
    write_modes(root)
