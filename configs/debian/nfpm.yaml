# Read by .ci/package, from inside an archive's folder.
name: fuelplan
arch: ${ARCH}
version: ${VERSION}
section: misc
maintainer: fuelplan developers
description: |
  Nightly delivery planner for compartmented fuel tankers
  Reads orders from PostgreSQL, decides trucks, stops and the litres in every
  compartment, and writes the plan back with its cost beside the manual plans.
depends: [passwd]
recommends: [postgresql (>= 14), ca-certificates]
contents:
  - {src: fuelplan, dst: /usr/bin/fuelplan}
  - {src: configs/fuelplan.service, dst: /lib/systemd/system/fuelplan.service}
  - {src: configs/fuelplan.yaml, dst: /etc/fuelplan/fuelplan.yaml, type: config|noreplace, file_info: {mode: 0640}}
  - {src: completions/fuelplan.bash, dst: /usr/share/bash-completion/completions/fuelplan}
  - {src: completions/fuelplan.zsh, dst: /usr/share/zsh/vendor-completions/_fuelplan}
  - {src: completions/fuelplan.fish, dst: /usr/share/fish/vendor_completions.d/fuelplan.fish}
  - {src: README.md, dst: /usr/share/doc/fuelplan/README.md}
  - {src: docs, dst: /usr/share/doc/fuelplan/docs, type: tree}
  - {src: configs, dst: /usr/share/doc/fuelplan/configs, type: tree}
  - {src: examples, dst: /usr/share/doc/fuelplan/examples, type: tree}
scripts:
  postinstall: debian/postinst.sh
  preremove: debian/prerm.sh
  postremove: debian/postrm.sh
