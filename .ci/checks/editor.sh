#!/usr/bin/env bash
# Edits grammars in headless Neovim, which is set up with the lines of docs/editor.md.
# needs: ../shared
set -euo pipefail
root=$PWD
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

mkdir "$scratch/bin" "$scratch/project"
ln -s "$(realpath "${CARGO_LALR:-target/release/cargo-lalr}")" "$scratch/bin/cargo-lalr"
cat ../shared/corpus/mruby.y > "$scratch/project/mruby.y"
awk '/^```/ { is_lua = /lua/; next } is_lua' docs/editor.md > "$scratch/init.lua"

cd "$scratch/project"
export PATH="$scratch/bin:$PATH" XDG_CONFIG_HOME=$scratch XDG_DATA_HOME=$scratch XDG_CACHE_HOME=$scratch XDG_STATE_HOME=$scratch
# The script quits with 0 if all is well. If it cannot even be loaded, `cquit` is reached.
timeout 300 nvim --headless -n -i NONE -u "$scratch/init.lua" -S "$root/.ci/checks/editor/check.lua" -c cquit
