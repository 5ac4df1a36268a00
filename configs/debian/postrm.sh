#!/bin/sh
# /var/lib/fuelplan and its user stay even on a purge: it may hold the only copy of the plans.
set -e

if [ -d /run/systemd/system ]; then
	systemctl daemon-reload
fi
