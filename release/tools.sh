# shellcheck shell=bash
# What the scripts of this folder, web/build and .ci/run share: getting the tools, and using them for Windows.

WINDOWS=x86_64-pc-windows-gnu

fail() {
    echo "error: $*" >&2
    exit 2
}

# Scrib's, from the top of the checkout.
version() {
    sed -n '/^version = /{s/.*"\(.*\)"/\1/p;q}' Cargo.toml
}

# need COMMAND PACKAGE...
# Installs the Debian packages unless the command, which may be a file's path, is there.
need() {
    local wanted=$1 as_root=()
    shift
    if command -v "$wanted" >/dev/null || [[ $wanted == /* && -e $wanted ]]; then
        return
    fi
    command -v apt-get >/dev/null || fail "$wanted is missing; on Debian it comes with: $*"
    [ "$(id -u)" = 0 ] || as_root=(sudo)
    "${as_root[@]}" apt-get update -qq
    "${as_root[@]}" apt-get install -y -qq --no-install-recommends "$@"
}

need_rust() {
    need cc gcc libc6-dev
    need cargo rustc-web cargo-web ca-certificates
}

# To compile the standard library for a target that rustup cannot give.
need_debian_rust_source() {
    need /usr/bin/cargo rustc-web cargo-web ca-certificates
    need "$(/usr/bin/rustc --print sysroot)/lib/rustlib/src/rust/library" rust-web-src
}

# Debian 12 has Node.js 18, which is too old for the tools of the extension. The npm registry has a newer one.
need_node() {
    need npm npm
    if [ "$(node --print 'parseInt(process.versions.node)')" -lt 20 ]; then
        local folder=${CARGO_TARGET_DIR:-$PWD/target}/node
        npm install --silent --prefix "$folder" node@22
        PATH=$folder/node_modules/.bin:$PATH
    fi
}

need_mingw() {
    need x86_64-w64-mingw32-gcc gcc-mingw-w64-x86-64-win32
}

# Whether the usual `cargo` can build for Windows, if need be after rustup has added the target.
has_windows_target() {
    [ -d "$(rustc --print target-libdir --target $WINDOWS)" ] ||
        { command -v rustup >/dev/null && rustup target add $WINDOWS; }
}

# debian_cargo_for_windows COMMAND ARGUMENT...
debian_cargo_for_windows() {
    local command=$1
    shift
    echo "rustup has no $WINDOWS here, so Debian's Rust compiles the standard library for it" >&2
    need_debian_rust_source
    RUSTC=/usr/bin/rustc RUSTDOC=/usr/bin/rustdoc RUSTC_BOOTSTRAP=1 \
        /usr/bin/cargo "$command" --locked -Zbuild-std=std,panic_abort --target $WINDOWS "$@"
}

# Makes $scratch, a folder that is removed on exit, and a fresh Windows in it for `wine`.
# It must be outside the checkout: it holds a link to `/`, which Cargo would follow.
start_wine() {
    need wine wine wine64
    need_mingw
    scratch=$(mktemp -d)
    export WINEPREFIX=$scratch/wine WINEDEBUG=-all LANG=C.UTF-8
    trap 'wineserver --kill; rm -rf "$scratch"' EXIT
    mkdir "$WINEPREFIX"
    # Otherwise Wine stops and starts its services between one program and the next.
    wineserver --persistent
    { wineboot --init && wine winecfg -v win10; } >"$scratch/wine.log" 2>&1 ||
        fail "Wine did not start: $(cat "$scratch/wine.log")"

    # Rust's standard library takes one function from a DLL that Wine 8 lacks.
    local library=$WINEPREFIX/drive_c/windows/system32/bcryptprimitives.dll
    [ -e "$library" ] || x86_64-w64-mingw32-gcc -shared -o "$library" -x c - -ladvapi32 <<'END'
#include <windows.h>
BOOLEAN NTAPI SystemFunction036(PVOID, ULONG);
__declspec(dllexport) BOOL WINAPI ProcessPrng(PBYTE data, SIZE_T size) {
    return SystemFunction036(data, (ULONG)size);
}
END
}
