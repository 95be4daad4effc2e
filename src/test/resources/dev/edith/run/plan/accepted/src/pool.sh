# shellcheck shell=sh
# sample
has_room() { [ "$1" -lt 8 ]; }
