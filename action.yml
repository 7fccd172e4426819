name: Nerode
description: Checks automata-theory answers against a course, and annotates the files that are wrong.
inputs:
  path:
    description: The folder with the answers.
    default: "."
  course:
    description: The course, usually a sealed one.
    default: .nerode
  options:
    description: More options for `nerode check`, such as `--allow-missing`.
    default: ""
runs:
  using: composite
  steps:
    # The binary is built from the action's own checkout, so the version is the one in `uses:`.
    - id: version
      shell: bash
      run: |
        cd "$GITHUB_ACTION_PATH"
        echo "hash=$(find Cargo.toml Cargo.lock crates src -type f | LC_ALL=C sort | git hash-object --stdin-paths | git hash-object --stdin)" >> "$GITHUB_OUTPUT"
    - id: cache
      uses: actions/cache/restore@v4
      with:
        path: ~/.nerode-bin
        key: nerode-${{ runner.os }}-${{ runner.arch }}-${{ steps.version.outputs.hash }}
    - if: steps.cache.outputs.cache-hit != 'true'
      shell: bash
      run: cargo install --locked --path "$GITHUB_ACTION_PATH" --root ~/.nerode-bin
    # Saved now, since a wrong answer fails the job and the usual cache step would be skipped.
    - if: steps.cache.outputs.cache-hit != 'true'
      uses: actions/cache/save@v4
      with:
        path: ~/.nerode-bin
        key: ${{ steps.cache.outputs.cache-primary-key }}
    - shell: bash
      env:
        NERODE_PATH: ${{ inputs.path }}
        NERODE_COURSE: ${{ inputs.course }}
        NERODE_OPTIONS: ${{ inputs.options }}
      run: ~/.nerode-bin/bin/nerode check "$NERODE_PATH" --course "$NERODE_COURSE" $NERODE_OPTIONS
