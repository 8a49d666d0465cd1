#!/bin/sh
# Reddy (1984), Table 3.5: the decay time in seconds against the workpiece's diameter in inches.
# Further options are passed on; try --mode corrected, or --out DIR for the plot.
top=$(dirname "$0")/..
PATH=$PATH:$top/build:$top/../../bin  # in a checkout; in an installation

exec rotordeck sweep "$top/testdecks/spindle/fvibc-decay-diameter-200/deck" \
    --vary workpiece_diameter=1,1.25,1.75,2,2.5,2.75,3.25,3.5,4,4.25 --result decay_time "$@"
