# Sourced by the launcher in a checkout: builds the program if the build is missing or stale.
# shellcheck shell=sh disable=SC2154 # The launcher sets home.
folder=target/launcher
build=$home/cli/$folder
# shellcheck disable=SC2034 # The launcher reads it.
lib=$build/lib

is_stale() {
    [ ! -f "$build/built" ] ||
        [ -n "$(find "$home/pom.xml" "$home"/*/pom.xml "$home"/*/src/main -newer "$build/built")" ]
}

if is_stale; then
    command -v mvn >/dev/null || fail "Maven was not found, and the first run needs it to build"
    { mkdir -p "$home/target" && ln -s $$ "$home/target/link.$$" && rm "$home/target/link.$$"; } 2>/dev/null ||
        fail "cannot build in $home: it must be writable, and take symbolic links"
    # Two commands started together, such as a server and a peer, take turns. The link names its holder.
    lock=$home/target/launcher.lock
    until ln -s $$ "$lock" 2>/dev/null; do
        if holder=$(readlink "$lock") && ! kill -0 "$holder" 2>/dev/null; then rm -f "$lock"; else sleep 1; fi
    done
    trap 'rm -f "$lock"' EXIT
    if is_stale; then
        echo "dgmtap: building..." >&2
        rm -rf "$home"/*/$folder
        touch "$home/target/started"
        (cd "$home" && mvn -B -Dquick -Dmaven.test.skip -Dbuild.folder=$folder package) \
            </dev/null >"$home/target/launcher.log" 2>&1 || {
            grep -m 20 ERROR "$home/target/launcher.log" >&2 || true
            fail "the build failed: see $home/target/launcher.log"
        }
        mv "$home/target/started" "$build/built"
    fi
    rm -f "$lock"
    trap - EXIT
fi
