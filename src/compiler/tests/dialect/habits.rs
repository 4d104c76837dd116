//! What people bring from other languages gets one error, which says what to write.

use super::diagnostics;
use crate::base::source::Source;

/// The hint of each diagnostic, or else its message.
fn hints(text: &str) -> Vec<String> {
    let found = diagnostics(&Source::dialect("test.scrib", text));
    found.into_iter().map(|diagnostic| diagnostic.hint.unwrap_or(diagnostic.message)).collect()
}

fn assert_each_gets_one_hint(cases: &[(&str, &str)], file: impl Fn(&str) -> String) {
    let found = cases.iter().map(|(text, wanted)| (text, wanted, hints(&file(text))));
    let wrong: Vec<_> =
        found.filter(|(_, wanted, found)| !matches!(&found[..], [hint] if hint.contains(**wanted))).collect();
    assert!(wrong.is_empty(), "{wrong:#?}");
}

fn in_script(lines: &str) -> String {
    let body = lines.replace('\n', "\n    ");
    format!(
        "enum Mood = Calm, Wary\nrecord Stop\nlong fare\nendrecord\nbegin Test\n    long x\n    long a[4]\n    text t\n    \
        Mood m\n    Stop s\n    {body}\n    x = 1\nend\n"
    )
}

#[test]
fn statements() {
    let cases = [
        ("// it's a note", "starts with `;`"),
        ("# note", "starts with `;`"),
        ("-- note", "starts with `;`"),
        ("/* note */", "starts with `;`"),
        ("/* a note\n * if it's long\n */", "starts with `;`"),
        ("if x // note\nendif", "starts with `;`"),
        ("x = 2 # why not", "starts with `;`"),
        ("x = a[1..3]", "no slices"),
        ("x = a[1, 2]", "brackets of its own"),
        ("for i, v in a\nendfor", "one variable"),
        ("wait 5 seconds", "in seconds already"),
        ("x = a[1:3]", "no slices"),
        ("switch x\ncase 1\n    x = 2\ndefault\n    x = 3\nendswitch", "`match value`"),
        ("switch (x) {\n    case 1:\n        break;\n    default:\n        x = 2;\n}", "`match value`"),
        ("match x\ncase 1\ndefault\nendmatch", "is `else`"),
        ("match x\ncase 1\ndefault:\nendmatch", "is `else`"),
        ("match x\ncase 1\nendswitch", "`endmatch`"),
        ("match m\ncase Calm:\n    x = 2\ncase Wary\nendmatch", "leave the colon out"),
        ("if x then\n    x = 2\nendif", "leave `then` out"),
        ("if x then\n    x = 2\nend", "leave `then` out"),
        ("if x then return end", "leave `then` out"),
        ("while x do\n    break\nend", "leave `do` out"),
        ("if x:\n    x = 2", "leave the colon out"),
        ("if x\nelif x > 2\nendif", "`elseif`"),
        ("if x\nelif x\nendif", "`elseif`"),
        ("if (x) {\n    x = 2\n} else if (x > 1) {\n} else {\n    x = 3\n}", "no braces"),
        ("long b[2] = {1, 2}\nx = b[0]", "square brackets"),
        ("long b[2] = {\n    1,\n    2\n}", "square brackets"),
        ("long[3] b\nb[0] = 1", "after the name"),
        ("x = a[-1]", "does not count from the end"),
        ("x = #a", "`len(a)`"),
        ("x++", "`x += 1`"),
        ("x--", "`x -= 1`"),
        ("if x ~= 1\nendif", "`!=`"),
        ("for (i = 0; i < 3; i++) {\n    x += i\n}", "`for i = 0 to 9`"),
        ("for i = 1, 10\n    x += i\nendfor", "`for i = 0 to 9`"),
        ("for i = 1, 10 do\n    x += i\nend", "`for i = 0 to 9`"),
        ("for i in range(3)\n    x += i\nendfor", "`for i = 0 to 9`"),
        ("for i in 0..3 {\n    x += i\n}", "`for i = 0 to 9`"),
        ("t = 'text'", "double quotes"),
        ("t = \"a\" + t", "cannot be joined"),
        ("t = \"a\" .. t", "cannot be joined"),
        ("MessageBox \"a\" + t", "cannot be joined"),
        ("print(\"a\")", "`MessageBox"),
        ("x = nil", "has a value"),
        ("t = null", "has a value"),
        ("m = Mood::Calm", "`Mood.Calm`"),
        ("if x\n    x = 2\nend", "`endif`"),
        ("while x\n    x = 0\nend while", "`endwhile`"),
        ("s = Stop{fare: 1}", "like a call"),
        ("s = Stop(fare = 1)", "have no names"),
        ("Lock(level: 1)", "have no names"),
    ];
    assert_each_gets_one_hint(&cases, in_script);
}

#[test]
fn items() {
    let cases = [
        ("function f(a)\n    if a then\n        return 1\n    end\nend", "`func name("),
        ("def f(a):\n    return a", "`func name("),
        ("fn f(a: i32) -> i32 {\n    a\n}", "`func name("),
        ("int f(int a) {\n    return a;\n}", "`func name("),
        ("func f(long a)\n    Lock(a)\nend", "`endfunc`"),
        ("struct f {\n    long fare;\n};", "`record Name`"),
        ("class f:\n    fare = 1", "`record Name`"),
        ("enum f { Calm, Wary }", "`enum Mood ="),
        ("enum f {\n    Calm,\n    Wary,\n}", "`enum Mood ="),
    ];
    assert_each_gets_one_hint(&cases, |item| format!("{item}\nconst K = 1\nbegin Test\n    f(K)\nend\n"));
}

#[test]
fn what_only_looks_like_a_habit_keeps_its_meaning() {
    let lines = "long switch\nlong do\nswitch = x -- do\nt = \"it's // #\"";
    assert_eq!(hints(&in_script(lines)), [""; 0]);
    assert_eq!(hints(&in_script("long do\ndo = x -- do\nif do\nendif\nx = (")).len(), 1);
}
