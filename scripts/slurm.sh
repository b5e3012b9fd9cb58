#!/usr/bin/env bash
# Runs one experiment as a Slurm job array, with a dependent job that merges the shards.
#
#   scripts/slurm.sh CONFIG SHARDS OUT [SBATCH OPTION...]
#
# CONFIG is a file or the name of a built-in experiment. The options go to both jobs, save for
# --array, which may choose shards or throttle them (--array=1-40%8), and goes to the shards alone.
# DISCCOVER names the command (default: the one on PATH) and TRIALS replaces the config's count.
# The command, CONFIG and OUT must be on a file system that every node sees. Submit the same line
# again to resume shards that were cut short.
set -euo pipefail
if (($# < 3)) || [[ ! $2 =~ ^[1-9][0-9]*$ ]]; then
  echo "usage: $0 CONFIG SHARDS OUT [SBATCH OPTION...]" >&2
  exit 2
fi
DISCCOVER=$(realpath "$(command -v "${DISCCOVER:-disccover}")")
CONFIG=$1 SHARDS=$2 OUT=$(realpath -m "$3") TRIALS=${TRIALS:-}
if [[ -f $CONFIG ]]; then CONFIG=$(realpath "$CONFIG"); fi
export DISCCOVER CONFIG SHARDS OUT TRIALS
shift 3

# The merge is one job. It waits for the shards, which wait for any dependency that is given.
for_merge=()
options=("$@")
for ((i = 0; i < $#; i++)); do
  case ${options[i]} in
    -a | --array | -d | --dependency) ((++i)) ;;
    -a* | --array=* | -d* | --dependency=*) ;;
    *) for_merge+=("${options[i]}") ;;
  esac
done

"$DISCCOVER" run "$CONFIG" ${TRIALS:+--trials "$TRIALS"} --out "$OUT/merged" --dry-run
mkdir -p "$OUT/logs"

array=$(sbatch --parsable --export=ALL --job-name=disccover --array="1-$SHARDS" \
  --output="$OUT/logs/shard-%a.log" "$@" <<'JOB'
#!/usr/bin/env bash
exec "$DISCCOVER" run "$CONFIG" ${TRIALS:+--trials "$TRIALS"} --threads "${SLURM_CPUS_PER_TASK:-1}" \
  --shard "$SLURM_ARRAY_TASK_ID/$SHARDS" --out "$OUT/shard-$SLURM_ARRAY_TASK_ID"
JOB
)

# afterany, not afterok: if a shard fails, the merge still runs, and its log names that shard.
unset SBATCH_ARRAY_INX
merge=$(sbatch --parsable --export=ALL --job-name=disccover-merge --dependency="afterany:${array%%;*}" \
  --output="$OUT/logs/merge.log" ${for_merge[@]+"${for_merge[@]}"} <<'JOB'
#!/usr/bin/env bash
exec "$DISCCOVER" report "$OUT"/shard-* --out "$OUT/merged"
JOB
)
echo "Submitted the shards as job $array, and the merge as job $merge."
