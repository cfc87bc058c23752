#!/bin/sh
# Installs the tools and documents that `npm run test:all` and `npm run bench` need, on Debian 12 or later.
set -eu

packages="
  acl attr chromium fonts-dejavu-core git neovim procps unzip zip
  default-jdk-headless groovy junit5 libjatl-java libjava-xmlbuilder-java
  mono-mcs libmono-system-xml-linq4.0-cil libmono-system-data4.0-cil libmono-system-runtime-serialization4.0-cil
  basex g++ libpugixml-dev libsaxonhe-java libxml2-utils python3-lxml python3-pytest python3-xmltodict
  wine wine64
  debian-policy git-doc sqlite3-doc
  docbook-xsl kanjidic-xml khronos-api libcommons-parent-java shared-mime-info unicode-cldr-core
"

missing=
for package in $packages; do
  [ "$(dpkg-query --show --showformat '${db:Status-Status}' "$package" 2>/dev/null)" = installed ] ||
    missing="$missing $package"
done
[ -n "$missing" ] || exit 0

as_root() {
  if [ "$(id -u)" = 0 ]; then "$@"; else sudo "$@"; fi
}
as_root apt-get update
# shellcheck disable=SC2086 # one word for each package
as_root env DEBIAN_FRONTEND=noninteractive apt-get install --yes $missing
