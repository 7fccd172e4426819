# Checks the answers in this repository against the sealed course in .nerode, with the binary beside it.
nerode:
  image: debian:stable-slim
  script:
    - chmod +x .nerode/nerode
    - .nerode/nerode check --format junit --out .nerode-junit.xml
  artifacts:
    when: always
    reports:
      junit: .nerode-junit.xml
