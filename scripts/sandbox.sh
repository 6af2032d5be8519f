# shellcheck shell=bash
# Sourced. Creates a temporary directory that holds a private copy of PostgreSQL with the extension
# installed, and on exit stops every server in it and removes it.
#
# PostgreSQL finds its libraries and extensions relative to its executable, so every cluster started
# from the copy sees the staged extension, with no setting changed.

checkout=$(cd "${BASH_SOURCE[0]%/*}/.." && pwd)
bindir=$("${PG_CONFIG:-pg_config}" --bindir)
# By its full name, since the copy will come first on the path.
pg_config=$(type -P "${PG_CONFIG:-pg_config}")

# Runs a command as the owner of the clusters, in that user's directory. The server refuses root.
unprivileged() {
  local drop=()
  ((EUID != 0)) || drop=(setpriv --reuid=nobody --regid="$(id -g nobody)" --clear-groups)
  "${drop[@]}" env -C "$home" HOME="$home" TMPDIR="$home" "$@"
}

# Gives files to the owner of the clusters.
hand_over() {
  ((EUID != 0)) || chown -R nobody: "$@"
}

remove_sandbox() {
  trap '' INT TERM HUP
  local pid_file
  while read -r pid_file; do
    unprivileged pg_ctl stop -s -m immediate -D "${pid_file%/*}" || true
  done < <(find "$sandbox" -name postmaster.pid)
  rm -rf "$sandbox"
}

# Usage: link_entries ROOT DIRECTORY
# Fills the copy of a system directory with links. It leaves out an installed frechet, and the
# directories that "make install" writes into, since it would write through their links.
link_entries() {
  mkdir -p "$1$2"
  find "$2/" -mindepth 1 -maxdepth 1 ! -name 'frechet[.-]*' ! -name extension \
    ! -name man -exec ln -s -t "$1$2" {} +
}

# Usage: stage_installation ROOT [TREE]
# Copies PostgreSQL under ROOT, and installs the tree of files there, or else the checkout's build.
# $STAGE_ALSO names a tree of further files, such as the DESTDIR of another extension.
stage_installation() {
  local root=$1 tree=${2:-} sharedir
  sharedir=$("$pg_config" --sharedir)
  mkdir -p "$root$bindir"
  cp -RL "$bindir/." "$root$bindir"
  link_entries "$root" "$("$pg_config" --pkglibdir)"
  link_entries "$root" "$sharedir"
  link_entries "$root" "$sharedir/extension"
  if [[ -n $tree ]]; then
    cp -R "$tree/." "$root"
  else
    MAKEFLAGS='' make -s -C "$checkout" install PG_CONFIG="$pg_config" BUILD="${BUILD:-build}" \
      DESTDIR="$root"
  fi
  # A link must be replaced, or the system's file would be written through it.
  [[ -z ${STAGE_ALSO:-} ]] || cp -R --remove-destination "$STAGE_ALSO/." "$root"
  chmod -R a+rX "$root"
}

# No inherited setting may lead a client to another server.
for variable in $(compgen -e PG); do
  [[ $variable == PG_* ]] || unset "$variable"
done

sandbox=$(mktemp -d -t frechet.XXXXXX)
trap remove_sandbox EXIT
stage=$sandbox/install
home=$sandbox/home
chmod 755 "$sandbox"
mkdir -m 700 "$home"
hand_over "$home"
stage_installation "$stage" "${STAGE_FROM:-}"
PATH=$stage$bindir:$PATH
