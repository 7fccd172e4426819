"""Grades a class of grammars with pyformlang, as a teacher's own script would: on the short words."""

import sys
from pathlib import Path

from pyformlang.cfg import CFG, Variable

LONGEST = 8


def short_words(path: Path) -> set[str]:
    rules = [line.split(" -> ") for line in path.read_text(encoding="utf-8").splitlines()]
    text = "\n".join(f"{left} -> {' '.join(right).replace('ε', '$')}" for left, right in rules)
    grammar = CFG.from_text(text, start_symbol=Variable(rules[0][0]))
    return {"".join(letter.value for letter in word) for word in grammar.get_words(LONGEST)}


def main(course: Path) -> None:
    targets = {path.name: short_words(path) for path in (course / "exercises").glob("*.txt")}
    for path in sorted((course / "submissions").glob("*/*.txt")):
        is_right = short_words(path) == targets[path.name]
        print(f"{path.parent.name}/{path.name},{'correct' if is_right else 'incorrect'}")


if __name__ == "__main__":
    main(Path(sys.argv[1]))
