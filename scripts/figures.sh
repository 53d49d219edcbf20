#!/usr/bin/env bash
# figures.sh CONTEND SCALE: runs each jobs/NAME.ini, and draws plots/NAME.gp and plots/NAME-*.gp,
# but for a script that has an experiment of its own name.
# From the environment: GRAPH and KERNELS replace the experiments' own, OPTIONS goes to `contend sweep`,
# and RESULTS is the folder to use in place of results/SCALE. ONLY is a name or a glob of experiments.
set -euo pipefail
root=$(dirname "$0")/..
# shellcheck source=scripts/common.sh
source "$root/scripts/common.sh"

contend=$1 scale=$2
results=${RESULTS:-results/$scale}
read -ra options <<<"${OPTIONS:-}"
if [[ -n ${GRAPH:-} ]]; then
    options+=(--graph "${GRAPH/#\~\//$HOME/}") # not every shell expands the ~ in GRAPH=~/file
fi
[[ -z ${KERNELS:-} ]] || options+=(--kernels "$KERNELS")

# GRAPH goes to the experiments whose first input is of its kind.
kind_of() {
    case $1 in
    mix:* | points:*) echo "${1%%:*}" ;;
    *) echo graph ;;
    esac
}

# Draws into temporary files, so that a failure leaves the old figure whole.
draw() {
    local experiment=$1 name=$2 figure=$results/figures/$2 kind
    mkdir -p "$results/figures"
    "$contend" summary "$results/$experiment" >"$figure.csv.part"
    for kind in svg png pdf; do
        LC_ALL=C.UTF-8 GNUPLOT_LIB=$root/plots FIGURE_DATA=$figure.csv.part FIGURE_KIND=$kind \
            gnuplot --default-settings "$root/plots/$name.gp" >"$figure.$kind.part" </dev/null
    done
    if [[ ! -s $figure.svg.part ]]; then # the script has no graph to show
        rm -f "$figure".{csv,svg,png,pdf}
        return
    fi
    for kind in csv svg png pdf; do
        mv "$figure.$kind.part" "$figure.$kind"
    done
    echo "Drew $figure.{svg,png,pdf}"
}
trap 'rm -f "$results"/figures/*.part' EXIT

worst=0
shopt -s nullglob
for job in "$root"/jobs/${ONLY:-*}.ini; do
    name=$(basename "$job" .ini)
    scripts=()
    for script in "$root/plots/$name".g[p] "$root/plots/$name"-*.gp; do
        own=$root/jobs/$(basename "$script" .gp).ini
        [[ $own != "$job" && -e $own ]] || scripts+=("$script")
    done
    if [[ -n ${GRAPH:-} && -z ${ONLY:-} ]]; then
        first=$(sed -n 's/^graph[^=]*= *//p' "$job" | head -n 1)
        [[ $(kind_of "$first") == "$(kind_of "$GRAPH")" ]] || continue
    fi
    # A user's own experiment has no figure, and is not ours to run.
    [[ -n ${ONLY:-} || ${#scripts[@]} -gt 0 ]] || continue
    status=0
    "$contend" sweep "$job" --scale "$scale" --results "$results" \
        ${options[@]+"${options[@]}"} || status=$?
    # A wrong answer (1) or a lost cell (3) leaves a gap that the figure names.
    ((status == 0 || status == 1 || status == 3)) || exit "$status"
    ((worst != 0)) || worst=$status

    missing=$(list_missing figures)
    if [[ -n $missing ]]; then
        echo "The measurements are stored in $results/$name, but cannot be drawn here." >&2
        explain_missing "$missing"
        exit 3
    fi
    for script in ${scripts[@]+"${scripts[@]}"}; do
        draw "$name" "$(basename "$script" .gp)"
    done
done
exit "$worst"
