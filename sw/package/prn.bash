# Bash completion for prn. It asks the command itself, so it knows every model and option.
# shellcheck shell=bash

# The names under the first heading on standard input that matches.
_prn_names() {
    sed -n "/$1/,/^\$/s/^  \([a-z][-a-z0-9]*\) .*/\1/p"
}

_prn() {
    local prn=${COMP_WORDS[0]} command=${COMP_WORDS[1]} before='' words=''
    local word=${COMP_WORDS[COMP_CWORD]} previous=${COMP_WORDS[COMP_CWORD - 1]}

    if ((COMP_CWORD == 1)); then
        words="$("$prn" --help | _prn_names ^Commands) --help --version"
    elif [[ $word == -* ]]; then
        local call=("$command")
        [[ $command == @(run|compare|sweep) && ${COMP_WORDS[2]} != -* ]] && call+=("${COMP_WORDS[2]}")
        words=$("$prn" "${call[@]}" --help 2>/dev/null | sed -n 's/^  \(--[-a-z0-9]*\).*/\1/p')
    elif [[ $command == reproduce && $previous != --report ]]; then
        words=$("$prn" reproduce | _prn_names ^Experiments)
    elif [[ $previous == @(run|compare|sweep) ]]; then
        words=$("$prn" list | _prn_names ^Models)
    elif [[ $previous =~ ^--[a-z]+$ ]]; then
        words=$("$prn" list | _prn_names "($previous)")
        # In a list, only the last name is completed.
        [[ $word == *,* ]] && before=${word%,*}, word=${word##*,}
    fi
    mapfile -t COMPREPLY < <(compgen -P "$before" -W "$words" -- "$word")
}

complete -o default -F _prn prn
