# shellcheck shell=bash
# Completion for heapgrid and heapgrid-cli. The options come from --help, so they cannot go stale.

_heapgrid() {
  local word=$2 previous=$3 choices
  local command=("$1")
  # Bash splits --policy=best into three words.
  [[ $previous == = ]] && previous=${COMP_WORDS[COMP_CWORD - 2]}
  [[ $1 == *-cli && $COMP_CWORD -gt 1 ]] && command+=("${COMP_WORDS[1]}")

  if [[ $1 == *-cli && $COMP_CWORD -eq 1 ]]; then
    choices='run shell compare study render show diagnose record rows check quiz --help --version'
  elif [[ $previous == --collector ]]; then
    choices='sweep count compact copy'
  elif [[ $previous == --topic ]]; then
    choices='fits tags buddy gc'
  elif [[ $previous == --sort ]]; then
    choices='peak bytes calls never-freed'
  elif [[ $previous == --bits ]]; then
    choices='32 64'
  elif [[ $previous == --policy ]]; then
    choices='first best worst next'
  elif [[ $previous == --layout ]]; then
    choices='plain tags csapp csapp-book segregated buddy'
  elif [[ $previous == --sizes ]]; then
    choices='normal uniform exponential'
  elif [[ $previous == --heap ]]; then
    choices='grow'
  elif [[ $word == -* ]]; then
    choices=$("${command[@]}" --help 2>/dev/null | grep -oE -- '--[a-z][a-z-]*')
  fi
  mapfile -t COMPREPLY < <(compgen -W "${choices-}" -- "$word")
}

complete -o default -F _heapgrid heapgrid heapgrid-cli
