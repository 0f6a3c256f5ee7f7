# shellcheck shell=sh
# What the scripts share. Set $source to the top of the checkout first. All talk goes to stderr.
: "${source:?}"

# Prints the names in one column of the package list, for the purposes given.
package_names() {
  column=$1
  shift
  purposes=" $* "
  case $purposes in *" run "*) purposes="$purposes cli library window " ;; esac
  case $(uname -m)$purposes in x86_64*" test "*) purposes="$purposes x86 " ;; esac
  awk -v column="$column" -v purposes="$purposes" \
    'index(purposes, " " $1 " ") && $column != "-" { printf "%s ", $column }' \
    "$source/build-aux/packages"
}

install_with_apt() {
  missing=
  for package in $(package_names 2 "$@"); do
    dpkg-query --show --showformat '${db:Status-Status}\n' "$package" 2>/dev/null |
      grep -qx installed || missing="$missing $package"
  done
  [ -n "$missing" ] || return 0
  sudo=
  if [ "$(id -u)" -ne 0 ]; then
    sudo=sudo
    if ! command -v sudo >/dev/null; then
      echo "Packages are missing, and there is no sudo. As root, run: apt-get install$missing"
      return 1
    fi
  fi
  echo "Installing${sudo:+ with sudo}:$missing"
  $sudo apt-get update -qq || echo "Going on with the package lists as they are."
  # shellcheck disable=SC2086
  $sudo env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends $missing
}

name_packages() {
  if [ "$*" = run ] && command -v meson >/dev/null && command -v msgfmt >/dev/null &&
    pkg-config --exists gtk4 gtksourceview-5 vte-2.91-gtk4 md4c json-glib-1.0 libzstd 2>/dev/null; then
    return 0
  fi
  echo "This is not a Debian system, so nothing is installed for you. This needs:"
  echo "  Fedora:   sudo dnf install $(package_names 3 "$@")"
  echo "  Arch:     sudo pacman -S --needed $(package_names 4 "$@")"
  echo "  Homebrew: brew install $(package_names 5 "$@")"
  command -v meson >/dev/null
}

# need PURPOSE...
need() {
  if command -v apt-get >/dev/null && command -v dpkg-query >/dev/null; then
    install_with_apt "$@" >&2
  else
    name_packages "$@" >&2
  fi
}

# configure DIRECTORY [MESON_OPTION...]
configure() {
  directory=$1
  shift
  [ -f "$directory/build.ninja" ] || meson setup "$@" "$directory" "$source" >&2
}
