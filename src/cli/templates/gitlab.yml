# Checks the answers in this repository against the sealed course in .nerode.
nerode:
  image: rust:1
  variables:
    NERODE_SOURCE: @SOURCE@
    NERODE_REV: @REV@
  cache:
    key: nerode-@KEY@
    paths: [.nerode-bin]
    when: always
  script:
    - |
      [ -x .nerode-bin/bin/nerode ] ||
        cargo install nerode --locked --git "$NERODE_SOURCE" ${NERODE_REV:+--rev "$NERODE_REV"} --root .nerode-bin
    - .nerode-bin/bin/nerode check --format junit --out .nerode-junit.xml
  artifacts:
    when: always
    reports:
      junit: .nerode-junit.xml
