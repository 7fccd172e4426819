# Checks the answers in this repository against the sealed course in .nerode, with the binary beside it.
name: Nerode
on: [push, workflow_dispatch]
permissions:
  contents: read
jobs:
  check:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
      - name: Check the answers
        run: |
          chmod +x .nerode/nerode
          .nerode/nerode check
