//! Running scripts allocates nothing. This test is a program of its own, since counting replaces the allocator.

use scrib::Engine;

const TEXT: &str = r#"global long gold
begin Shop
    long stock[8]
    on Visited(name, coins)
        Say("{name} has {coins} coins and a {Rank()}")
    endon
    export func Price(long item) -> long
        return stock[item] + Clock.ticks % 2
    endfunc
    every 1
        gold += long(Random(3))
    endevery
    wait 1
    ask "Buy for {gold % 10}?"
    option "Yes"
        stock[gold % 8] += 1
    option "No"
    endask
end
begin Clock
    long ticks
    ticks += 1
end"#;

#[test]
fn running_allocates_nothing_once_each_text_has_been_made() {
    let mut engine = Engine::new();
    engine.set_frame_time(0.5);
    engine.register("Say", |said: &mut usize, line: &str| *said += line.len()).unwrap();
    engine.register("Rank", |_: &mut usize| "title").unwrap();
    let visited = engine.register_event::<(&str, i32)>("Visited").unwrap();
    for script in engine.compile_file("shop.scrib", TEXT).unwrap_or_else(|error| panic!("{error}")) {
        engine.start(&script);
    }
    let (mut said, mut answers) = (0, 0);
    let mut play = |frames| {
        for _ in 0..frames {
            engine.run_all(&mut said).unwrap();
            engine.send("Shop", &mut said, &visited, ("Ada", 12)).unwrap();
            engine.call::<i32>("Shop", &mut said, "Price", 3).unwrap();
            engine.set_global("GOLD", engine.global("Gold").unwrap()).unwrap();
            let shop = engine.instance_mut("Shop").unwrap();
            if shop.question().is_some() {
                shop.answer(0).unwrap();
                answers += 1;
            }
        }
    };
    play(20);
    assert_eq!(allocation_counter::measure(|| play(1000)).count_total, 0);
    assert_eq!(said, 1020 * "Ada has 12 coins and a title".len());
    assert!(answers > 100);
}
