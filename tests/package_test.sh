#!/bin/sh
# Installs a build, then uses it as others would: package_test.sh SOURCE_DIR BUILD_DIR
set -eu
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

cmake --install "$2" --prefix "$scratch/prefix"
cp -R "$1/docs/examples/consumer" "$scratch"
# The libraries also fit into a shared one.
echo 'add_library(plugin SHARED check.cpp)
target_link_libraries(plugin PRIVATE cledit::files)' >>"$scratch/consumer/CMakeLists.txt"
cmake -S "$scratch/consumer" -B "$scratch/build" -DCMAKE_PREFIX_PATH="$scratch/prefix"
cmake --build "$scratch/build"
test "$("$scratch/build/consumer" | tr '\n' '|')" = 'cost 1.5|0 1 2|3|'
"$scratch/build/check" "$1/docs/examples/fruit.csv" | grep ' is one of '

# The manual page and the help name the same options.
for command in solve verify kernel lift export-ilp; do
  "$scratch/prefix/bin/cledit" $command --help
done | grep -o -- '--[a-z][a-z-]*' | sort -u >"$scratch/help"
sed 's/\\-/-/g' "$scratch/prefix/share/man/man1/cledit.1" | grep -o -- '--[a-z][a-z-]*' | sort -u | diff "$scratch/help" -
