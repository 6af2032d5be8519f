# shellcheck shell=bash
# Sourced. Creates a temporary directory that holds a private copy of PostgreSQL with the extension
# installed, and on exit stops every server in it and removes it.
#
# PostgreSQL finds its libraries and extensions relative to its executable, so every cluster started
# from the copy sees the staged extension, with no setting changed.

checkout=$(cd "${BASH_SOURCE[0]%/*}/../.." && pwd)
pg_config=${PG_CONFIG:-pg_config}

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

# Fills the copy of a system directory with links to all but an installed frechet.
link_entries() {
  mkdir -p "$stage$1"
  find "$1/" -mindepth 1 -maxdepth 1 ! -name 'frechet[.-]*' ! -name extension \
    -exec ln -s -t "$stage$1" {} +
}

# Installs the checkout's build, or else the tree of files in $STAGE_FROM.
stage_installation() {
  local bindir sharedir
  bindir=$("$pg_config" --bindir)
  sharedir=$("$pg_config" --sharedir)
  mkdir -p "$stage$bindir"
  cp -RL "$bindir/." "$stage$bindir"
  link_entries "$("$pg_config" --pkglibdir)"
  link_entries "$sharedir"
  link_entries "$sharedir/extension"
  if [[ -n ${STAGE_FROM:-} ]]; then
    cp -R "$STAGE_FROM/." "$stage"
  else
    MAKEFLAGS='' make -s -C "$checkout" install PG_CONFIG="$pg_config" BUILD="${BUILD:-build}" \
      DESTDIR="$stage"
  fi
  chmod -R a+rX "$stage"
  PATH=$stage$bindir:$PATH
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
stage_installation
