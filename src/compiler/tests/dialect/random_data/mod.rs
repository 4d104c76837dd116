//! Random programs with enums, arrays, records, texts, handlers and templates. As those of `random_programs`, they
//! must do the same directly, through MWScript, and in an evaluator that shares nothing with the compiler.

mod evaluate;
mod make;
mod program;
mod write;

const FRAMES: usize = 7;

#[test]
fn random_programs_with_data_and_handlers_do_the_same_every_way() {
    let count = super::random_program_count(150);
    let (mut sources, mut faults) = (String::new(), 0);
    for seed in 0..count {
        let program = make::program(seed);
        let (source, expected) = (write::source(&program), evaluate::events(&program, FRAMES));
        faults += u64::from(expected.last().is_some_and(|last| last == "fault"));
        assert_eq!(super::run_with_locals(&source, FRAMES, 0).0, expected, "seed {seed}:\n{source}");
        sources += &source;
    }
    assert!(0 < faults && faults < count / 2, "{faults} of the programs fault");
    for feature in [
        "case Calm",
        "case \"",
        " in ",
        "once",
        "on add",
        "on activate",
        "every 0.5",
        "\" if ",
        "\" for ",
        "template",
        "+=",
    ] {
        assert!(sources.contains(feature), "no program has `{feature}`");
    }
}
