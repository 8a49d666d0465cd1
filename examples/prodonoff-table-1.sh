#!/bin/sh
# Prodonoff (1972), Table 1: natural frequencies in cycles per minute of a pipe in sea water, at four lengths
# in feet, with its tension varying and constant. Further options are passed on; try --out DIR for the plots.
top=$(dirname "$0")/..
PATH=$PATH:$top/build:$top/../../bin  # in a checkout; in an installation

exec rotordeck sweep "$top/testdecks/tension/table-1-200ft/deck.dat" \
    --variants "$top/examples/prodonoff-table-1.csv" \
    --result 'runs[0].modes[*].rpm' --result 'runs[0].modes[*].constant_tension_rpm' "$@"
