# shellcheck shell=sh
# Shared by viability and overlap: a scratch folder, and ways to fetch public code into it.
root=$(cd -P "$(dirname "$0")/.." && pwd)
if [ -z "${EDITH_CLASSPATH-}" ]; then
  "$root/bin/edith" --version >/dev/null
  EDITH_CLASSPATH=$root/target/edith.jar
fi
work=$root/target/operators
mkdir -p "$work"

# Each of these unpacks a package, unless it is there, and enters its folder.
from_npm() {
  if [ ! -d "$work/$1" ]; then
    (cd "$work" && archive=$(npm pack -s "$1") && mkdir "$1" && tar xzf "$archive" -C "$1" --strip-components=1)
  fi
  cd "$work/$1" || exit
}

from_debian() {
  [ -d "$work/$1" ] || (cd "$work" && apt-get -qq download "$1" >&2 && dpkg -x "$1"_*.deb "$1")
  cd "$work/$1/$2" || exit
}

# Takes group:artifact:version:classifier. Further coordinates go into jars/ with what they need.
from_maven() {
  folder=$work/$(echo "$1" | tr : -)
  if [ ! -d "$folder/src" ]; then
    mkdir -p "$folder"
    {
      echo '<project><modelVersion>4.0.0</modelVersion><groupId>x</groupId>'
      echo '<artifactId>x</artifactId><version>1</version><dependencies>'
      printf '%s\n' "$@" | awk -F: '{
        printf "<dependency><groupId>%s</groupId><artifactId>%s</artifactId>", $1, $2
        printf "<version>%s</version><classifier>%s</classifier></dependency>\n", $3, $4 }'
      echo '</dependencies></project>'
    } >"$folder/pom.xml"
    mvn -B -q -f "$folder" dependency:copy-dependencies -DoutputDirectory=jars >&2
    unzip -q "$folder"/jars/*-sources.jar -d "$folder/src"
    rm "$folder"/jars/*-sources.jar
  fi
  cd "$folder" || exit
}

# Installs npm packages where node and npx find them from every source folder.
npm_tools() {
  npm install -s --prefix "$work" "$@" >&2
}
