#!/bin/sh
# Runs the Maven version that this project is built with, fetching it once.
# It comes from MVNW_REPOURL if that is set, and otherwise through an installed Maven, so it follows your own mirror.
set -eu

version=3.9.16
sha512=831a8591fe20c8243b1dbe7d71e3244f31d1665b0804b2e825e38cbbe5ce0cafb8338851f90780735568773e0a6cd07bbec107cda0b896b008b861075358b6f6
archive=apache-maven-$version-bin.tar.gz
store=${MAVEN_USER_HOME:-$HOME/.m2}/wrapper/pagegate
maven=$store/apache-maven-$version

fail() {
  echo "mvnw: $1" >&2
  exit 2
}

has() {
  command -v "$1" >/dev/null 2>&1
}

download() {
  if [ -n "${MVNW_REPOURL:-}" ]; then
    url=${MVNW_REPOURL%/}/org/apache/maven/apache-maven/$version/$archive
    if has curl; then
      curl -fsSL -o "$archive" "$url"
    else
      wget -q -O "$archive" "$url"
    fi
  elif has mvn; then
    mvn -B -q dependency:copy "-Dartifact=org.apache.maven:apache-maven:$version:tar.gz:bin" -DoutputDirectory=. >&2
  else
    fail "install Maven (any version, such as your system's 'maven' package), or set MVNW_REPOURL to a Maven repository"
  fi
}

checksum() {
  if has sha512sum; then sha512sum "$1"; else shasum -a 512 "$1"; fi | cut -d ' ' -f 1
}

if [ ! -x "$maven/bin/mvn" ]; then
  echo "mvnw: fetching Maven $version" >&2
  mkdir -p "$store"
  work=$(mktemp -d "$store/download.XXXXXX")
  trap 'rm -rf "$work"' EXIT
  (cd "$work" && download) || fail "could not fetch Maven $version"
  [ "$(checksum "$work/$archive")" = "$sha512" ] || fail "$archive does not have the expected SHA-512"
  tar -xzf "$work/$archive" -C "$work"
  [ -d "$maven" ] || mv "$work/apache-maven-$version" "$maven"
  rm -rf "$work"
fi

exec "$maven/bin/mvn" "$@"
