# Fails if a source file includes from a folder that comes after its own, or lies in no known one.
BEGIN {
  count = split("kernel/base kernel/exact kernel/curve kernel/globe kernel/decide kernel/measure " \
                "kernel/simplify kernel/matching kernel/subcurves kernel/shared_paths " \
                "kernel/locate kernel/clean kernel/split kernel/index " \
                "kernel/certificate kernel/svg kernel/cluster kernel/average kernel/map_match " \
                "kernel/network pg/border pg/postgis pg/curves pg/predicates pg/functions pg/cluster " \
                "pg/map_match pg/index pg", folders, " ")
  for (k = 1; k <= count; k++) layer[folders[k]] = k
}

function layer_of(path) {
  sub(/^src\//, "", path)
  sub(/\/[^\/]*$/, "", path)
  return path in layer ? layer[path] : 0
}

function complain(text) {
  print FILENAME ":" FNR ": " text
  failed = 1
}

FNR == 1 && !layer_of(FILENAME) { complain("this folder has no place among the layers") }

/^#include "/ {
  split($0, quoted, "\"")
  own = layer_of(FILENAME)
  other = layer_of(quoted[2])
  if (other > own) complain("may not include " quoted[2] ", whose folder comes later")
  if (!other && (own < layer["pg/border"] || quoted[2] ~ /^(\.|kernel\/|pg\/)/)) {
    complain("may not include " quoted[2] ", which is in no layer")
  }
}

END { exit failed }
