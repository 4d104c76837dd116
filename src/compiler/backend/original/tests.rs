use super::*;
use crate::runtime::original::listing;

const TIDE: &str = "Begin Tide\nshort high\nshort high\nshort low\nEnd";

fn with_surroundings<T>(work: impl FnOnce(Surroundings) -> T) -> T {
    let (mut environment, mut scripts) = (Environment::morrowind(), Scripts::default());
    environment.add_script("Tide", TIDE);
    environment.add_object("Sea-Buoy", Some("tide".to_owned()));
    scripts.add("Tide", TIDE);
    work(Surroundings { environment: &environment, scripts: &scripts, code_page: encoding_rs::WINDOWS_1252 })
}

fn script(lines: &str) -> String {
    format!("Begin Test\nfloat f\nshort a\nshort b\n{lines}\nEnd\n")
}

#[track_caller]
fn program(lines: &str) -> Program {
    with_surroundings(|surroundings| compile(&script(lines), surroundings)).unwrap()
}

#[test]
fn statements_have_the_bytes_of_the_format() {
    let cases: [(&str, &[u8]); 10] = [
        (
            "if ( Player->GetItemCount, \"gold_001\" >=5 )\nreturn\nendif",
            b"\x0c\x01\x06player\x06\x01\x01\x14 X\xfd\x10, o\x08gold_001 >=5\x24\x01\x09\x01",
        ),
        ("set a to Random 100", b"\x05\x01s\x01\0\x08 X\x21\x10\x64\x0000"),
        ("set b to day", b"\x05\x01s\x02\0\x08 G\x04Day\0\0"),
        ("set f to -5 + a-1 * -2", b"\x05\x01f\x01\0\x16 -1 5 * s\x01\0 + 1 -2 * -"),
        ("set tide.low to sea-buoy.high", b"\x05\x01m\x04Tides\x03\0\x0f r\x08Sea-Buoys\x01\0\0"),
        ("SetPos, z, f ; up", b"\x0b\x10Zf\x01\0\0"),
        ("Journal Éa", b"\xcc\x10\x04\xc9a\0\0\0\0\xff\xff"),
        ("AiWander 0 0 0 40 20", b"\xf9\x10\0\0\0\0\0\0\0\0\0\0\0\0\x01\0\x14\0\x02"),
        ("MessageBox \"%g;\" a b \"Ok\"", b"\0\x10\x03\0%g;\x01s\x01\0\x01\x03Ok\0"),
        ("while 1\nwhile 2\nendwhile\nendwhile", b"\x0a\x01\x01\x02 1\x0a\x01\0\x02 2\x0b\x01\x0b\x01"),
    ];
    for (lines, code) in cases {
        let code = [code, b"\x01\x01"].concat();
        let expected = Program { counts: [2, 0, 1], names: b"a\0b\0f\0".to_vec(), code };
        assert_eq!(program(lines), expected, "{lines}");
    }
}

#[test]
fn what_would_change_its_meaning_is_refused_with_advice() {
    let long_block = format!("if a\n{}endif", "Enable\n".repeat(256));
    let long_sum = format!("set a to a{}", " + a".repeat(50));
    for (lines, advice) in [
        ("AddItem oar a", "write a number here"),
        ("SetScale GameHour", "store the value in a local"),
        ("SetScale 1 + f", "write the result"),
        ("AddItem oar 70000", "to 65535"),
        ("Lock 40000", "from -32768 to 32767"),
        ("set f to 2 * .5", "a 0 before"),
        ("set a to Random b", "write a number here"),
        ("if ( a - b > 10 )\nendif", "parentheses around the left side"),
        ("set a to a * -b", "`( -x )`"),
        ("set f to ( player->GetPos x ) - ( Sea-Buoy->GetPos x )", "in a local first"),
        ("if ( GetPCRank == a )\nendif", "in a local first"),
        ("set a to GetPCRank + stranger", "that call's result"),
        ("if ( GetPCRank == Tide.low )\nendif", "that call's result"),
        ("set f to ( GetPos x ) - ( player->GetPos x )", "this call's result"),
        ("if ( player->GetHealth > GetHealth )\nendif", "this call's result"),
        ("set a to ( b == 1 ) + 1", "with an `if`"),
        ("set a to 5 * ( b > 1 )", "with an `if`"),
        ("set a to Random ( 1 + ( b > 0 ) )", "without them"),
        ("short 2nd\nLock 2nd", "write a number here"),
        ("MessageBox \"%g\" \"a\"", "without quotes"),
        ("MessageBox \"%g\" GetHealth", "in a local first"),
        ("MessageBox \"%g\" player->GetHealth", "in a local first"),
        ("if a\nelse if b\nendif", "`elseif`"),
        ("set a to stranger.mood", "--load"),
        ("set a to stranger", "extern"),
        ("PlayGroup Dance", "`Idle2`"),
        ("ToggleNavMesh", "OpenMW only"),
        ("MessageBox \"%s\" \"oar\"", "into the message"),
        (&long_block, "several blocks"),
        (&long_sum, "a part of it"),
    ] {
        let errors =
            with_surroundings(|surroundings| compile(&script(lines), surroundings)).expect_err(lines);
        assert_eq!(errors.len(), 1, "{errors:?}");
        assert!(errors[0].hint().unwrap().contains(advice), "{errors:?}");
    }
    program(&long_block.replacen("Enable\n", "", 1));
    program("if ( ( player->GetHealth + Random 5 ) > ( a + 1 ) * 2 )\nendif");
    program("MessageBox \"%g of 100%%\" b \"a\"");
}

#[test]
fn stored_code_is_judged_by_what_it_does() {
    let verdict = |lines: &str, stored: &Program| {
        let found = with_surroundings(|surroundings| judge(&script(lines), stored, surroundings));
        found.map(|found| found.message).unwrap_or_default()
    };
    let stored = program("set a to Random, 100\nif (a>=2)\nplayer->AddItem Oar 1\nendif");
    let text = "set a to Random 100\nif ( a >= 2 )\nPlayer->AddItem oar 1\nendif";
    assert_eq!(verdict(text, &stored), "");
    assert!(verdict(&text.replace("100", "101"), &stored).contains("does not match"));
    assert!(verdict(&format!("short c\n{text}"), &stored).contains("other locals"));
    assert!(verdict("player->Enable", &program("Enable")).contains("lacks"));
    assert!(verdict("set Tide.low to 1", &program("set Tide.high to 1")).contains("does not match"));

    let with_code = |code: &[u8]| Program { code: code.to_vec(), ..stored.clone() };
    assert!(verdict(text, &with_code(&stored.code[..9])).contains("cut short"));
    assert!(verdict("set a to 1", &with_code(b"\x05\x01V\x01\0\x02 1\x01\x01")).contains("did not resolve"));
    assert_eq!(verdict("set far.mood to 1", &with_code(b"\x05\x01m\x04Far\0l\x07\0\x02 1\x01\x01")), "");
    assert_eq!(verdict("set a to tides-1", &with_code(b"\x05\x01s\x01\0\x0c G\x05tides 1 -\x01\x01")), "");
    let by_mwedit = with_code(b"\x06\x01\x01\x0e s\x01\0 1 - > 10 \x09\x01\x01\x01");
    assert_eq!(verdict("if ( a - 1 > 10 )\nendif", &by_mwedit), "");
}

#[test]
fn a_listing_shows_each_statement() {
    let stored = program("if ( player->GetPos x > Tide.low )\nset f to Day * 2\nelse\nSetScale 0.5\nendif");
    let expected = "    0  \"player\"->if getpos X > \"Tide\".s3  ; block of 1\n   \
        31  set f1:f to global:Day 2 *\n   48  else  ; block of 1\n   51  setscale 0.5\n   57  endif\n   59  end\n";
    assert_eq!(listing(&stored, &|text| String::from_utf8_lossy(text).into_owned()), expected);
}

#[test]
fn the_manual_lists_the_functions_that_no_plugin_confirms() {
    let page = std::fs::read_to_string("docs/original-engine.md").unwrap();
    let rows = functions::TABLE.lines().map(|line| Vec::from_iter(line.split(' ')));
    let rows = Vec::from_iter(rows.filter(|row| row[0] != ";"));
    for row in &rows {
        let is_confirmed = rows.iter().any(|alias| alias[1] == row[1] && alias[2] == "plugins");
        assert!(is_confirmed || page.contains(&format!("`{}`", row[0])), "{}", row[0]);
    }
}
