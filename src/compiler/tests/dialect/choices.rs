//! What enums, text values, `match`, options and templates do when they run.

use super::{as_mwscript, file, run};

const MOOD: &str = "enum Mood = Calm, Wary, Angry\n";

fn run_with_mood(body: &str, frames: usize) -> String {
    run(&format!("{MOOD}begin Test\n{body}\nend"), frames)
}

#[test]
fn an_enum_starts_at_its_first_value_and_shows_its_names() {
    let body = "Mood mood\nMessageBox \"{mood} {long(mood)} {mood:-6s}| {mood < Mood.Angry}\"\nmood = Mood(long(mood) + 2)";
    assert_eq!(run_with_mood(body, 2), "Calm 0 Calm  | 1 | Angry 2 Angry | 0; fault");
    let body =
        "long cost[len(Mood)] = [5, 6, 7]\nfor each in Mood\nMessageBox \"{each} {cost[each]}\"\nendfor";
    assert_eq!(run_with_mood(body, 1), "Calm 5; Wary 6; Angry 7");
    let text =
        format!("{MOOD}global Mood temper\nbegin Test\ntemper = Mood.Wary\nMessageBox \"{{temper}}\"\nend");
    assert_eq!(run(&text, 1), "Wary");
}

#[test]
fn match_takes_one_case() {
    let body = "for n = 0 to 10 step 2\nmatch n\ncase 1 to 4, 8\nLock(n)\ncase 0\ncontinue\nelse\nDisable\nendmatch\nendfor";
    assert_eq!(run(body, 1), "Lock 2; Lock 4; Disable; Lock 8; Disable");
    assert_eq!(run("match long(Random(3))\ncase 0\ncase 1\ncase 2\nEnable\nendmatch", 1), "Random 3; Enable");
    let text = format!(
        "{MOOD}func fare(Mood mood) -> long\nmatch mood\ncase Calm\nreturn 1\ncase Mood.Wary, Angry\nreturn 2\nendmatch\nendfunc\n\
         begin Test\nfor each in Mood\nLock(fare(each))\nendfor\nend"
    );
    assert_eq!(run(&text, 1), "Lock 1; Lock 2; Lock 2");
    let body = "text word\nmatch word\ncase \"\"\nword = \"a\"\ncase \"A\", \"b\"\nEnable\nelse\nword = \"b\"\nendmatch";
    assert_eq!(run(body, 3), "| | Enable");
}

#[test]
fn a_text_is_shown_compared_and_passed() {
    let body = "text word\nid who\nMessageBox \"[{word}] 5%\"\nword = \"50%\"\nwho = \"ferryman\"\nwho->AddItem(who, 1)\n\
        MessageBox word, \"no\", word\nLock(who == \"FERRYMAN\")\nLock(word != \"50%\")";
    assert_eq!(run(body, 1), "[] 5%; ferryman->AddItem ferryman 1; 50%/no/50%; Lock 1; Lock 0");
    let text = "func name(long n) -> text\nif n\nreturn \"one\"\nendif\nreturn \"none\"\nendfunc\n\
        func say(text what)\nMessageBox \"{what}!\"\nendfunc\nbegin Test\nlong n\nsay(name(n))\nn += 1\nend";
    assert_eq!(run(text, 2), "none! | one!");
}

#[test]
fn constants_in_braces_are_filled_in() {
    let text = format!(
        "{MOOD}const N = 2\nconst KEY = \"key_{{N:02d}}\"\nconst WHO = \"ferry\"\nbegin Test\n\
         \"{{WHO}}man\"->AddItem(\"{{KEY}}_{{Mood.Wary}}\", 1)\nMessageBox \"?\", \"{{N / 4.0}} {{{{\"\nend"
    );
    assert_eq!(run(&text, 1), "ferryman->AddItem key_02_wary 1; ?/0.5 {");
}

#[test]
fn mwscript_branches_only_on_the_texts_that_can_get_there() {
    let text = "func first(any all[]) -> any\nany found = all[Day]\nreturn found\nendfunc\nbegin Test\n\
        first([\"ferryman\", \"player\"])->Disable\nMessageBox \"{first(LINES)}\"\nend\nconst LINES = [\"Hi\", \"Bye\"]";
    let written = as_mwscript(&file(text));
    assert_eq!(
        (written.matches("Disable").count(), written.matches("MessageBox").count()),
        (2, 2),
        "{written}"
    );
}

#[test]
fn an_option_is_offered_only_if_its_condition_holds() {
    let body = "long n\nask \"{n}?\"\noption \"a\" if n == 0\nLock(1)\noption \"b\" if n != 1\nLock(2)\noption \"c\"\nLock(3)\n\
        option \"d\"\nLock(4)\nendask\nn += 1";
    assert_eq!(run(body, 6), "0?/a/b/c/d | Lock 2 | 1?/c/d | Lock 4 | 2?/b/c/d | Lock 3");
    assert_eq!(run("ask \"?\"\noption \"a\" if Day\nLock(1)\nendask\nEnable", 1), "?; Enable");
}

#[test]
fn an_option_is_made_for_each_value() {
    let body = "ask \"?\"\noption \"#{i}\" for i = 1 to 9 if i % 4 == 1\nAddItem(\"key_{i}\", i)\n\
        option \"{each}\" for each in Mood\nendask";
    assert_eq!(run_with_mood(body, 2), "?/#1/#5/#9/Calm/Wary/Angry | AddItem key_5 5");
    let body = "Mood hand[2] = [Mood.Angry, Mood.Calm]\nask \"?\"\noption \"{card}\" for card in hand\ncard = Mood.Wary\nendask";
    assert_eq!(run_with_mood(body, 3), "?/Angry/Calm | | ?/Angry/Wary");
}

#[test]
fn a_template_is_a_script_with_constants() {
    let text = "template Trap(id spell, long size, short steps[])\nlong hits[size]\nlong left = size\nleft -= steps[1]\n\
        Cast(\"{spell}_{len(hits)}\", \"player\")\nLock(left)\nendtemplate\nscript Test = Trap(\"fire\", 9, [1, 2])\n\
        script Other = Trap(\"frost\", 1, [0, 0, 0])";
    assert_eq!(run(text, 2), "Cast fire_9 player; Lock 7 | Cast fire_9 player; Lock 5");
}

#[test]
fn the_new_words_can_still_be_names() {
    let text = "const in = 2\nfunc once()\nLock(7)\nendfunc\nfunc match(long case)\nLock(case)\nendfunc\n\
        func len(number text) -> number\nreturn text\nendfunc\nbegin Test\n\
        long on\nlong every\nlong record\nlong enum\nlong template\nlong endon\nlong script\nlong any\n\
        on = 1\nevery += in\nendon = on + every\nonce\nmatch(len(endon))\nfor text = in to in\nLock(text)\nendfor\nend";
    assert_eq!(run(text, 1), "Lock 7; Lock 3; Lock 2");
}

#[test]
fn ids_are_equal_whatever_their_case_and_keep_their_spelling() {
    let text = "import arrays\nconst LOOT = [\"pearl\", \"gold_001\"]\nbegin Test\nid wanted = \"Gold_001\"\nlong i = 1\n\
        id reward\ntext word = \"GOLD_001\"\nreward = LOOT[i]\n\
        MessageBox \"{reward == wanted} {find(LOOT, wanted)} {word == LOOT[i]} {word != reward} {wanted} {reward}\"\n\
        match wanted\ncase \"GOLD_001\"\nEnable\nendmatch\nend";
    assert_eq!(run(text, 1), "1 1 0 0 Gold_001 gold_001; Enable");
}
