#!/bin/sh
# A build tool calls its tests through this. It notes each call in a numbered folder beside itself,
# with a copy of the program, which the tool may remove afterwards.
number=1
until mkdir "${0%/*}/calls/$number" 2>/dev/null; do
  [ -d "${0%/*}/calls/$number" ] || exit 70
  number=$((number + 1))
done
call=${0%/*}/calls/$number
printf '%s\0' "$(pwd -P)" "$@" >"$call/words"
env -0 >"$call/environment"
mkdir "$call/bin"
[ "$1" = /bin/sh ] || ln "$1" "$call/bin/" 2>/dev/null || cp "$1" "$call/bin/"
"$@" && exit
code=$?
: >"$call/failed"
exit "$code"
