//! The limits that only whole commands meet, each just under and just over. docs/limits.md lists them.

use crate::support::{Scratch, plugin_needing, record, script};

/// `statuses` are those of the command at the limit and just past it.
#[track_caller]
fn holds(limit: usize, command: &str, statuses: [i32; 2], cause: &str, files: impl Fn(&Scratch, usize)) {
    for (count, status) in [limit, limit + 1].into_iter().zip(statuses) {
        let scratch = Scratch::new();
        files(&scratch, count);
        let ran = scratch.scrib(command).ends(status, &[]);
        let output = ran.out + &ran.err;
        assert_eq!(output.contains(cause), count > limit, "{output}");
    }
}

#[test]
fn a_chain_of_masters() {
    holds(255, "check 0.esm a.mwscript", [0, 2], "a chain of more than 255 masters", |scratch, count| {
        for number in 0..count {
            scratch.write(&format!("{number}.esm"), plugin_needing(&[&format!("{}.esm", number + 1)], &[]));
        }
        scratch.write(&format!("{count}.esm"), plugin_needing(&[], &[]));
        scratch.write("a.mwscript", script(""));
    });
}

#[test]
fn imports() {
    holds(256, "check m0.scrib", [0, 1], "more than 256 files are imported", |scratch, count| {
        for number in 0..count {
            scratch.write(&format!("m{number}.scrib"), format!("import m{}", number + 1));
        }
        scratch.write(&format!("m{count}.scrib"), "");
    });
}

#[test]
fn objects() {
    // The player and the script's own object are there already.
    holds(50_000, "run a.mwscript", [0, 1], "room for no more", |scratch, count| {
        scratch.write("a.mwscript", script(&format!("PlaceAtPC rat {} 0 0", count - 2)));
    });
}

#[test]
fn events() {
    // The test's two steps are events too.
    holds(200_000, "test", [0, 1], "more than 200000 events", |scratch, count| {
        scratch.write(
            "a.mwscript",
            script(&format!(
                "long n\nwhile n < {}\nset n to n + 1\nMessageBox \"%d\" n\nendwhile",
                count - 2
            )),
        );
        scratch.write("a.mwtest", "test t\nStartScript Test\nwait 1 frame\nend");
    });
}

#[test]
fn frames_in_a_wait() {
    holds(2_000_000, "test --filter short", [0, 1], "0 to 2000000 frames", |scratch, count| {
        scratch.write("a.mwscript", script(""));
        scratch.write("a.mwtest", format!("test long\nwait {count} frames\nend\ntest short\nend"));
    });
}

#[test]
fn endless_loops_on_many_objects() {
    holds(8, "run . --fuel 1000", [1, 2], "more than 8 scripts have run out of fuel", |scratch, count| {
        for number in 0..count {
            scratch.write(&format!("{number}.mwscript"), format!("Begin S{number}\nwhile 1\nendwhile\nEnd"));
        }
    });
}

#[test]
fn a_size_that_lies_is_refused_without_being_believed() {
    let mut lying = [plugin_needing(&[], &[]), record("SCPT", &[])].concat();
    lying[20..24].copy_from_slice(&u32::MAX.to_le_bytes());
    let scratch =
        Scratch::new().with("a.esp", lying).with("a.mwb", [u32::MAX, 0, 0, 0].map(u32::to_le_bytes).concat());
    scratch.scrib("check a.esp").ends(2, &["byte 16: the SCPT record claims 4294967295 bytes"]);
    scratch.scrib("run a.mwb").ends(2, &["the header promises 17179869196 bytes"]);
}

#[test]
fn a_file_past_the_limit_is_refused_without_being_read() {
    let scratch = Scratch::new();
    for (name, limit) in [("a.esp", 1024), ("a.mwb", 1024), ("a.mwscript", 64)] {
        scratch.write(name, plugin_needing(&[], &[]));
        // Sparse, so it takes no room.
        let file = std::fs::File::options().write(true).open(scratch.path(name)).unwrap();
        file.set_len((limit << 20) + 1).unwrap();
        scratch.scrib(&format!("run {name}")).ends(2, &[&format!("larger than {limit} MB")]);
    }
}
