#set raw(block: true)

= Frozen sheet

Model answers, computed from the exercises. Others may be right too.

== q1

*Answer:*

```
start: q0
accept: q2
q0 a -> q1
q0 b -> q3
q1 a -> q2
q1 b -> q2
q2 a -> q1
q2 b -> q1
q3 a -> q3
q3 b -> q3
```

== q2

*Answer:*

```
A -> BC | ε
B -> a
C -> SD | b
S -> BC
D -> b
```

== q3

Use your own answer to \`q1\`. Give a run on \`ab\`, with every configuration.

*Answer:*

```
// No model answer could be computed.
```

== q4

Give a derivation of \`aabb\` with one rule in each step, or its parse tree.

*Answer:*

```
S
=> aSb
=> aaSbb
=> aabb
```

== q5

Every finite language is regular.

Answer \`true\` or \`false\`.

*Answer:*

```
true
```

== q6

Prove that the regular languages are closed under complement.

A person reads this answer. A PDF or a photo will do too.

*Answer:*

```
// No model answer could be computed.
```

== q7

*Answer:*

```
// No model answer could be computed.
```

== q8

*Answer:*

```
a^i b^j : i is even
```
