#!/usr/bin/env bash
# Holds `cargo lalr` against Bison's answers on real grammars and edge cases, in every layout.
# needs: ../shared
set -euo pipefail
tool=$(realpath "${CARGO_LALR:-target/release/cargo-lalr}")
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

for layout in compact plain fast; do
    echo "== $layout"
    printf '#!/usr/bin/env bash\nexec %q "$@" --layout %s\n' "$tool" "$layout" > "$scratch/$layout"
    chmod +x "$scratch/$layout"
    size=()
    if [ "$layout" = compact ]; then size=(--max-size-ratio 0.40); fi
    ../shared/tools/conformance "$scratch/$layout" ../shared/corpus "${size[@]}"
    ../shared/tools/conformance "$scratch/$layout" ../shared/edge
done

echo "== the paper's listing"
"$tool" report ../shared/textbook/kokol-zumer.y --format listing --layout plain |
    grep -E '^[0-9]+ [0-9]+ [GSRA] [0-9]+$' |
    diff - <(tail -n +2 ../shared/textbook/kokol-zumer.tsv | tr '\t' ' ')

echo "== long samples"
for name in c11 pgpool_gram; do
    grammar=../shared/corpus/$name.y
    "$tool" sample "$grammar" --count 3 --size 10000 2> /dev/null > "$scratch/sentences"
    [ "$(awk 'NF > 9000 && NF < 11000' "$scratch/sentences" | wc -l)" = 3 ]
    "$tool" parse "$grammar" --tokens --format reductions < "$scratch/sentences" > /dev/null 2>&1
done
