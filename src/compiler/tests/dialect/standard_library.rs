//! The built-in modules against Rust's own functions. docs/dialect.md states these bounds.

use super::{as_mwscript, file, run};
use crate::{Engine, Value};

type Exact = fn(f64, f64) -> f64;

/// `expression` as a function of the floats `a` and `b`.
fn function(expression: &str) -> impl FnMut(f32, f32) -> f64 + use<> {
    let mut engine = Engine::new();
    engine.declare("", "func GetSquareRoot(float x) -> float op 5:0x20001e7").unwrap();
    let text = format!("import math\nbegin A\nfloat a\nfloat b\nfloat r\nr = {expression}\nend");
    let mut instance = engine.compile("a.scrib", &text).unwrap().instantiate();
    move |a, b| {
        instance.set("a", a).and(instance.set("b", b)).and(engine.run(&mut instance, &mut ())).unwrap();
        instance.get("r").map_or(f64::NAN, |value: Value| value.as_float().into())
    }
}

/// The largest error on a grid of arguments up to these sizes, relative where the result is over 1.
fn worst(expression: &str, [a_size, b_size]: [f32; 2], exact: impl Fn(f64, f64) -> f64) -> f64 {
    let (mut ours, mut random) = (function(expression), fastrand::Rng::with_seed(1));
    let errors = (0..4000).map(|round| {
        let mut pick = |size: f32| {
            if round % 2 == 0 {
                random.i32(-8..=8) as f32 * size / 8.0
            } else {
                (random.f32() * 2.0 - 1.0) * size
            }
        };
        let (a, b) = (pick(a_size), pick(b_size));
        let exact = exact(a.into(), b.into());
        (ours(a, b) - exact).abs() / exact.abs().max(1.0)
    });
    errors.max_by(f64::total_cmp).unwrap()
}

#[test]
fn exact_functions_are_exact() {
    let exact: [(&str, Exact); 9] = [
        ("abs(a)", |a, _| a.abs()),
        ("min(a, b)", f64::min),
        ("max(a, b)", f64::max),
        ("clamp(a, -1, 2)", |a, _| a.clamp(-1.0, 2.0)),
        ("sign(a)", |a, _| if a == 0.0 { 0.0 } else { a.signum() }),
        ("floor(a)", |a, _| a.floor()),
        ("ceil(a)", |a, _| a.ceil()),
        ("round(a)", |a, _| a.round()),
        ("wrap_angle(a)", |a, _| (a + 180.0).rem_euclid(360.0) - 180.0),
    ];
    for (expression, exact) in exact {
        for size in [4.0, 720.0, 1e6] {
            assert_eq!(worst(expression, [size; 2], exact), 0.0, "{expression}");
        }
    }
}

#[test]
fn the_others_are_as_accurate_as_stated() {
    let cases: [(&str, [f32; 2], Exact, f64); 7] = [
        ("sin(a)", [1e5, 0.0], |a, _| a.to_radians().sin(), 5e-7),
        ("cos(a)", [1e5, 0.0], |a, _| a.to_radians().cos(), 5e-7),
        ("atan2(a, b) / 180", [1e4, 1e4], |a, b| a.atan2(b).to_degrees() / 180.0, 1e-4 / 180.0),
        ("pow(abs(a) + 0.125, b)", [10.0, 10.0], |a, b| f64::from(a.abs() as f32 + 0.125).powf(b), 3e-6),
        ("distance(1, 2, 3, a, b, 0)", [1e5, 1e5], |a, b| (a - 1.0).hypot(b - 2.0).hypot(3.0), 5e-7),
        ("lerp(10, 20, a)", [1.0, 0.0], |a, _| 10.0 + 10.0 * a, 1e-6),
        ("wrap(a, 24)", [1e4, 0.0], |a, _| a.rem_euclid(24.0), 1e-6),
    ];
    for (expression, sizes, exact, bound) in cases {
        let error = worst(expression, sizes, exact);
        assert!(error <= bound, "{expression}: {error}");
    }
    assert_eq!(
        [function("pow(a, b)")(-2.0, 3.0), function("pow(a, b)")(0.0, 0.5), function("pow(a, b)")(0.5, 3e9)],
        [-8.0, 0.0, 0.0]
    );
}

#[test]
fn integers_stay_integers() {
    assert_eq!(
        run("import math\nbegin Test\nlong n = 2147483647\nLock(max(abs(-n), 5) - 1)\nend", 1),
        "Lock 2147483646"
    );
}

#[test]
fn chance_and_timers() {
    let body = "MessageBox \"{random_range(3, 6)} {chance(100)} {chance(99.9)} {random_float(1, 2)}\"\n\
        DaysPassed = 2\nGameHour = 6\nMessageBox \"{countdown(1)} {countdown(0.125)} {hours_since(50)}\"";
    let expected = "Random 4; Random 10000; Random 10000; Random 10000; 6 1 0 1.9999; 0.75 0 4";
    assert_eq!(run(&format!("import random\nimport timers\nbegin Test\n{body}\nend"), 1), expected);
}

#[test]
fn an_import_is_free_until_it_is_used() {
    let script = "begin Test\nEnable\nend";
    assert_eq!(
        as_mwscript(&file(&format!("import math\nimport random\n{script}"))),
        as_mwscript(&file(script))
    );
}

fn with_arrays(body: &str) -> String {
    run(
        &format!(
            "import arrays\nenum Suit = Cups, Coins\nrecord Card\nSuit suit\nshort rank\nendrecord\nbegin Test\n{body}\nend"
        ),
        1,
    )
}

#[test]
fn arrays_are_filled_searched_and_added_up() {
    let body = "float f[9]\ntext words[] = [\"a\", \"b\", \"b\"]\nfill(f, 0.5)\n\
        MessageBox \"{sum(f)} {sum([30000, 30000])} {find(f, 1)} {find(words, words[2])} {find([Suit.Cups, Suit.Coins], Suit.Coins)}\"";
    assert_eq!(with_arrays(body), "4.5 60000 -1 1 1");
}

#[test]
fn sort_agrees_with_rust() {
    let mut random = fastrand::Rng::with_seed(1);
    for length in [1, 2, 3, 7, 16, 45] {
        let mut numbers = Vec::from_iter((0..length).map(|_| random.i32(-20..20)));
        let shown = with_arrays(&format!(
            "long a[] = {numbers:?}\nsort(a)\nfor n in a\nMessageBox \"{{n}}\"\nendfor"
        ));
        numbers.sort();
        assert_eq!(shown, Vec::from_iter(numbers.iter().map(i32::to_string)).join("; "));
    }
}

#[test]
fn chance_asks_for_the_right_ranges() {
    let deck = "Card deck[] = [Card(Suit.Cups, 1), Card(Suit.Cups, 2), Card(Suit.Coins, 3)]\n";
    assert_eq!(
        with_arrays(&format!("{deck}shuffle(deck)\nMessageBox \"{{pick(deck).suit}}\"")),
        "Random 3; Random 2; Random 3; Coins"
    );
    assert_eq!(with_arrays("Lock(weighted_choice([0, 2, 1, -1]))"), "Random 30000; Random 30000; Lock 1");
    assert_eq!(with_arrays("Lock(weighted_choice([0, 0]))"), "Lock -1");
}
