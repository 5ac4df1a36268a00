#!/bin/sh
set -e
[ "$1" = configure ] || exit 0

getent passwd fuelplan >/dev/null ||
	useradd --system --user-group --home-dir /var/lib/fuelplan --shell /usr/sbin/nologin fuelplan
[ -d /var/lib/fuelplan ] || install -d -o fuelplan -g fuelplan -m 0700 /var/lib/fuelplan

# The settings may hold passwords, so only root and the service read them.
if [ -e /etc/fuelplan/fuelplan.yaml ] && [ "$(stat -c %G /etc/fuelplan/fuelplan.yaml)" = root ]; then
	chgrp fuelplan /etc/fuelplan/fuelplan.yaml
fi

# A first install starts nothing, as there are no settings yet. An upgrade restarts a running daemon.
if [ -d /run/systemd/system ]; then
	systemctl daemon-reload
	systemctl try-restart fuelplan.service
fi
