# Installs the loader as frechet-load, beside the server's own programs. This needs no Python.

LOADER_DIR = $(datadir)/frechet-load
LOADER_COMMAND = $(bindir)/frechet-load
LOADER_MANUAL = $(mandir)/man1/frechet-load.1

# Debian and Red Hat keep those programs off the path, so there the command gets a link under this
# prefix. An empty one means no link.
LINK_PREFIX = $(if $(filter /usr/lib/postgresql/% /usr/pgsql-%,$(bindir)),/usr/local)
COMMAND_LINK = $(LINK_PREFIX)/bin/frechet-load
MANUAL_LINK = $(LINK_PREFIX)/share/man/man1/frechet-load.1

.PHONY: install-loader uninstall-loader
ifdef PGXS
install: install-loader
uninstall: uninstall-loader
endif

# The directory is emptied first, so that no module of another version stays behind.
install-loader:
	rm -rf '$(DESTDIR)$(LOADER_DIR)' '$(DESTDIR)$(LOADER_COMMAND)'
	install -d '$(DESTDIR)$(LOADER_DIR)/load_tracks/readers' '$(DESTDIR)$(bindir)' \
		'$(DESTDIR)$(mandir)/man1'
	$(INSTALL_DATA) scripts/load_tracks/*.py '$(DESTDIR)$(LOADER_DIR)/load_tracks'
	$(INSTALL_DATA) scripts/load_tracks/readers/*.py '$(DESTDIR)$(LOADER_DIR)/load_tracks/readers'
	$(INSTALL_DATA) scripts/load_tracks/frechet-load.1 '$(DESTDIR)$(LOADER_MANUAL)'
	sed -e 's|^VERSION = ""|VERSION = "$(EXTVERSION)"|' \
		-e 's|^COMMAND_DIR = ""|COMMAND_DIR = "$(bindir)"|' \
		-e 's|^PARTS_DIR = ""|PARTS_DIR = "$(LOADER_DIR)"|' \
		scripts/load-tracks >'$(DESTDIR)$(LOADER_COMMAND)'
	chmod 755 '$(DESTDIR)$(LOADER_COMMAND)'
ifneq ($(LINK_PREFIX),)
	mkdir -p '$(DESTDIR)$(dir $(COMMAND_LINK))' '$(DESTDIR)$(dir $(MANUAL_LINK))'
	ln -sf '$(LOADER_COMMAND)' '$(DESTDIR)$(COMMAND_LINK)'
	ln -sf '$(LOADER_MANUAL)' '$(DESTDIR)$(MANUAL_LINK)'
endif

# The links stay if they now lead to the command of another server.
uninstall-loader:
	rm -rf '$(DESTDIR)$(LOADER_DIR)'
	rm -f '$(DESTDIR)$(LOADER_COMMAND)' '$(DESTDIR)$(LOADER_MANUAL)'
ifneq ($(LINK_PREFIX),)
	[ "$$(readlink '$(DESTDIR)$(COMMAND_LINK)')" != '$(LOADER_COMMAND)' ] || \
		rm -f '$(DESTDIR)$(COMMAND_LINK)' '$(DESTDIR)$(MANUAL_LINK)'
endif
