#!/bin/sh
# A batch as a PBS Pro job array of 20 shards: qsub pbs-array.sh
# When the array has ended: rotordeck batch --out results archive/ --merge
#PBS -J 1-20
#PBS -l select=1:ncpus=8
cd "$PBS_O_WORKDIR" || exit 1
exec rotordeck batch --out results archive/ --jobs 8 --shard "$PBS_ARRAY_INDEX/20" --no-merge
