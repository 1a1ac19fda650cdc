# Bash completion for drsddp. Commands and options come from the program's own help.
# shellcheck shell=bash

_drsddp() {
  local program=$1 current=$2 previous=$3 words
  if [[ $previous == --example ]]; then
    words='nz two-reservoirs monthly grid'
  elif [[ $previous == --objective ]]; then
    words='mean tail shed'
  elif [[ $current == -* ]]; then
    words=$("$program" "${COMP_WORDS[@]:1:COMP_CWORD > 1}" --help 2>/dev/null |
      sed -nE 's/^  (-[a-z],)? {0,8}(--[a-z-]+).*/\2/p')
  elif ((COMP_CWORD == 1)); then
    words=$("$program" --help 2>/dev/null | sed -nE '/^Commands:/,/^$/s/^  ([a-z][a-z-]*).*/\1/p')
  else
    COMPREPLY=() # Bash then offers file names.
    return
  fi
  mapfile -t COMPREPLY < <(compgen -W "$words" -- "$current")
}

complete -o default -F _drsddp drsddp
