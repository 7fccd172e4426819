# Checks the answers in this repository against the sealed course in .nerode.
name: Nerode
on: [push, workflow_dispatch]
permissions:
  contents: read
env:
  NERODE_SOURCE: @SOURCE@
  NERODE_REV: @REV@
jobs:
  check:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
      # A step of its own saves the cache, so that it is kept when an answer is wrong.
      - uses: actions/cache/restore@v4
        id: cache
        with:
          path: ~/.nerode-bin
          key: nerode-${{ runner.os }}-@KEY@
      - name: Install Nerode
        run: |
          [ -x ~/.nerode-bin/bin/nerode ] ||
            cargo install nerode --locked --git "$NERODE_SOURCE" ${NERODE_REV:+--rev "$NERODE_REV"} --root ~/.nerode-bin
      - uses: actions/cache/save@v4
        if: steps.cache.outputs.cache-hit != 'true'
        with:
          path: ~/.nerode-bin
          key: ${{ steps.cache.outputs.cache-primary-key }}
      - name: Check the answers
        run: ~/.nerode-bin/bin/nerode check
