#!/usr/bin/env bash
set -euo pipefail
source_folder="${AUTOGRADER:-/autograder}/source"
chmod +x "$source_folder/nerode"
"$source_folder/nerode" validate "$source_folder/course"
