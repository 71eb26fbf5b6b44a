#!/usr/bin/env bash
# tests/action/fuzz.sh [SECONDS]: fuzzes the reader of action files under the address and
# undefined-behaviour sanitizers. Needs clang and libclang-rt-dev. Findings land in build-fuzz/.
set -euo pipefail
root=$(readlink -f "$(dirname "$0")/../..")
mkdir -p "$root/build-fuzz/corpus"
cd "$root/build-fuzz"

printf '#include "%s"\n' "$root"/src/{action,group}/*.cpp "$root"/src/model/{model,features}.cpp \
  "$root"/src/support/{nearest_name,version}.cpp "$root/tests/action/fuzz_target.cpp" >unit.cpp
clang++ -std=c++20 -O1 -g1 -DNDEBUG -DPOLYAKOV_VERSION='"fuzz"' -DTOML_HEADER_ONLY=0 \
  -fsanitize=fuzzer,address,undefined -fno-sanitize-recover=all -I"$root/include" -I"$root/src" \
  unit.cpp -lginac -lcln -lfmt -ltomlplusplus -o fuzz

cp "$root"/data/*.toml "$root"/tests/action/*.toml corpus/
count=0
for expression in 'a^-1+b**2*L^3' '|1+a*L(x)|² − h.c.' 'exp(i*a)*chi(2,1,x)†' '(2/3)^(1/2)/1.5e-3' \
  'log(2+cos(pi/3))*V30i' 'sqrt(a-b)^b*abs(L*(x))^4' '[a+i]^-3*Im{conj(L)}*dim'; do
  count=$((count + 1))
  printf %s "$expression" >"corpus/expression_$count"
done
printf '"%s"\n' 'L(x)' 'L(y)' 'chi(1,2)' {exp,log,sqrt,abs,sin,cos,conj,Im}'(' '+h.c.' '^-1' '^(1/2)' \
  '*a' '*i' '/pi' '-b)' 'e-9' 'S21' '^999' >dictionary
# CLN loses one short string when it is loaded.
echo leak:libcln.so >known_leaks
export LSAN_OPTIONS=suppressions=known_leaks
./fuzz corpus -dict=dictionary -max_total_time="${1:-90}" -max_len=400 -timeout=20 -rss_limit_mb=1500
