fn main() {
    // Scrib's limits on nesting are made for a stack of 2 MB, and the linker would give it only 1 MB.
    println!("cargo::rustc-link-arg=-zstack-size={}", 4 << 20);
    println!("cargo::rerun-if-changed=build.rs");
}
