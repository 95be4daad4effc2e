# What the steps of action.yml share. Written for bash 3.2, which macOS runners have.
# shellcheck shell=bash
# Names start with edith_, as assigning to an exported one would change what the user's tests see.

# shellcheck disable=SC2034 # For the scripts that source this.
edith_source=$(CDPATH='' cd "${BASH_SOURCE[0]%/*}/.." && pwd)

output() {
  echo "$1=$2" >>"${GITHUB_OUTPUT:-/dev/null}"
}

# Like sha256sum, which macOS lacks.
sha256() {
  if command -v sha256sum >/dev/null; then sha256sum "$@"; else shasum -a 256 "$@"; fi
}

digest() {
  sha256 - | cut -d ' ' -f 1
}

# Hosted runners name their JDKs in variables. JAVA_HOME and PATH stay as the user's tests need them.
choose_java() {
  local name
  if [[ -n $EDITH_INPUT_JAVA_HOME ]]; then
    export EDITH_JAVA_HOME=$EDITH_INPUT_JAVA_HOME
  fi
  for name in JAVA_HOME_{21,17,25}_{X64,ARM64,arm64}; do
    if [[ -z $EDITH_JAVA_HOME && -x ${!name}/bin/javac ]]; then
      export EDITH_JAVA_HOME=${!name}
    fi
  done
}
