#!/bin/sh
# manual.sh PRN TEMPLATE: prints the manual page. Its commands and options come from --help, so the
# two cannot differ.
set -eu
prn=$1
template=$2

# The names under a heading, in the help or the list on standard input.
names() {
    sed -n "/^$1/,/^\$/s/^  \([a-z][-a-z0-9]*\) .*/\1/p"
}

to_roff() {
    sed '/^Models,/,$d; s/\\/\\e/g; s/-/\\-/g' | awk '
        /^[A-Z][A-Za-z ]*:$/ { group = $0; print ".PP\n.I " $0; next }
        /^Usage: / { print ".B " substr($0, 8) "\n.PP"; next }
        /^$/ { next }
        group == "Examples:" { print ".IP \"\" 2\n" substr($0, 3); next }
        /^  \\-\\-/ {
            split(substr($0, 3), parts, /   */)
            print ".TP\n.B " parts[1]
            if (parts[2] != "") print parts[2]
            next
        }
        { sub(/^ */, ""); print "\\&" $0 }'
}

sed "/^@COMMANDS@/,\$d; s/@VERSION@/$("$prn" --version)/" "$template"
for command in $("$prn" --help | names Commands); do
    echo ".SS prn $command"
    if [ "$command" = compare ] || [ "$command" = sweep ]; then
        # Its other options are those of run.
        "$prn" "$command" --help | sed '/^Engine:/,/^$/d; /^Machine:/,/^$/d' | to_roff
    else
        "$prn" "$command" --help | to_roff
    fi
done
echo '.SH EXPERIMENTS'
"$prn" reproduce | sed '1d; /^$/,$d; s/-/\\-/g; s/^  \([^ ][^ ]*\) */.TP\n.B \1\n/; s/^  *//'
echo '.SH MODELS'
for model in $("$prn" list | names Models); do
    echo ".SS $model"
    "$prn" run "$model" --help | sed '1,2d; /^Engine:/,$d; s/^Model:/Options:/' | to_roff
done
sed '1,/^@COMMANDS@/d' "$template"
