//! What arrays and records do when they run.

use super::run;

const STOP: &str = "record Stop\ntext label\nlong fare\nshort seats[2]\nendrecord\n";

#[test]
fn an_array_is_read_and_set_at_any_index() {
    let body = "long a[12]\nfor i = 0 to len(a) - 1\na[i] = i * i\nendfor\na[a[2]] += 100\nMessageBox \"{a[4]} {a[a[3]]}\"";
    assert_eq!(run(body, 1), "116 81");
    let body = "short map[3][4]\nlong x = 2\nlong y = 3\nmap[x][y] = 7\nmap[1][y] = 5\nmap[x][0] = 70000 - 65536\n\
        MessageBox \"{map[2][3]} {map[x - 1][3]} {map[x][y - 3]} {len(map)} {len(map[0])}\"";
    assert_eq!(run(body, 1), "7 5 4464 3 4");
    assert_eq!(
        run("float f[] = [1, 2.5]\nlong i = 1\nf[i] *= 2\nMessageBox \"{f[0]} {f[i]}\"", 2),
        "1 5 | 1 10"
    );
}

#[test]
fn an_index_out_of_range_is_a_fault_in_each_dimension() {
    for index in ["a[n][0]", "a[0][n + 1]", "a[0][n - 3]", "a[n - 3][n]", "T[n]"] {
        let text =
            format!("const T = [1, 2]\nbegin Test\nlong a[2][3]\nlong n = 2\nEnable\nLock({index})\nend");
        assert_eq!(run(&text, 1), "Enable; fault", "{index}");
    }
    assert_eq!(run("long a[2]\nlong n = 2\na[n] = long(Random(5))", 1), "fault");
}

#[test]
fn indexes_and_calls_are_worked_out_once_and_in_order() {
    assert_eq!(
        run("long a[3]\na[long(Random(2))] += long(Random(8))\nLock(a[1])", 1),
        "Random 2; Random 8; Lock 7"
    );
    assert_eq!(run("long a[3]\nlong n = 5\nLock(long(Random(2)) + a[n])", 1), "Random 2; fault");
    assert_eq!(run("long a[3]\nlong n = 5\nMessageBox \"{a[n]} {Random(2)}\"", 1), "fault");
    let body = "long a[3] = [2, 1, 0]\nlong i\nwhile a[i] > 0\ni += 1\nendwhile\nif i == 2\nLock(i)\nelseif a[i + 9]\nendif";
    assert_eq!(run(body, 1), "Lock 2");
}

#[test]
fn constant_arrays_are_tables() {
    let text = "const GRID = [\n[1, 2],\n[3, 4.5], ; a comment\n[1, 2]\n]\nconst CORNER = GRID[1][1]\nbegin Test\n\
        for row in GRID\nMessageBox \"{row[0] + row[1]}\"\nendfor\nMessageBox \"{CORNER}\"\nend";
    assert_eq!(run(text, 1), "3; 7.5; 3; 4.5");
    assert_eq!(run("for n in [5, -70000]\nLock(n)\nendfor", 1), "Lock 5; Lock -70000");
}

#[test]
fn assignment_copies_and_a_blocks_array_starts_afresh() {
    let body = "long a[10]\nlong b[10]\na[9] += 1\nb = a\nb[9] += 10\nif true\nlong c[10]\nc[9] += b[9]\n\
        MessageBox \"{a[9]} {b[9]} {c[9]}\"\nendif";
    assert_eq!(run(body, 2), "1 11 11 | 2 12 12");
    let text = "record P\nlong x\nlong y\nendrecord\nbegin Test\nP p = P(1, 2)\np = P(p.y, p.x)\nMessageBox \"{p.x} {p.y}\"\nend";
    assert_eq!(run(text, 2), "2 1 | 1 2");
}

#[test]
fn records_nest_in_arrays_and_arrays_in_records() {
    let body = "Stop route[3]\nStop last\nfor i = 0 to 2\nroute[i] = Stop(\"a\", i * 10, [short(i), 9])\nendfor\nlong k = 2\n\
        route[k].label = \"b\"\nlast = route[k]\nroute[k].seats[k - 1] = 0\n\
        MessageBox \"{last.label} {last.fare} {last.seats[0]} {last.seats[1]} {route[1].label} {route[2].seats[1]}\"";
    assert_eq!(run(&format!("{STOP}begin Test\n{body}\nend"), 1), "b 20 2 9 a 0");
}

#[test]
fn arrays_and_records_are_passed_by_reference() {
    let functions = "func raise(Stop stop) -> long\nstop.fare += 1\nreturn stop.fare\nendfunc\n\
        func raise_all(Stop all[])\nfor stop in all\nraise(stop)\nendfor\nendfunc\n\
        func keep(long before, Stop stop) -> long\nstop.fare = 0\nreturn before\nendfunc\n";
    let body = "if true\nStop two[2]\nlong k = 1\nraise_all(two)\n\
        MessageBox \"{two[1].fare + raise(two[k])} {two[0].fare} {keep(two[1].fare, two[1])}\"\nendif";
    assert_eq!(run(&format!("{STOP}{functions}begin Test\n{body}\nend"), 1), "3 1 2");
}

#[test]
fn a_function_can_take_any_type_and_give_a_record() {
    let functions = "func last(any all[]) -> any\nany found = all[len(all) - 1]\nreturn found\nendfunc\n\
        func total(number all[]) -> number\nnumber sum\nfor one in all\nsum += one\nendfor\nreturn sum\nendfunc\n\
        const STOPS = [Stop(\"a\", 1, [0, 0]), Stop(\"b\", 2, [0, 0])]\n";
    let body = "short big[] = [30000, 30000]\nMessageBox \"{last(STOPS).label} {last([1, 2.5])} {total(big)} {total([0.5, 1])}\"";
    assert_eq!(run(&format!("{STOP}{functions}begin Test\n{body}\nend"), 1), "b 2.5 60000 1.5");
}

#[test]
fn another_scripts_array_is_reached_with_constant_indexes() {
    let text = "enum Mood = Calm, Wary\nbegin Test\nlong mine[2]\nOther.visits[1] += 4\nmine = Other.visits\nOther.mood = Mood.Wary\n\
        MessageBox \"{mine[1]} {Other.mood}\"\nend\nbegin Other\nlong visits[2]\nMood mood\nend";
    assert_eq!(run(text, 1), "4 Wary");
}

#[test]
fn a_loop_ends_at_the_largest_and_the_smallest_long() {
    assert_eq!(
        run("long top = 2147483647\nfor i = top - 1 to top\nLock(i)\nendfor", 1),
        "Lock 2147483646; Lock 2147483647"
    );
    assert_eq!(
        run("for i = -2147483640 to -2147483647 - 1 step -5\nLock(i)\nendfor", 1),
        "Lock -2147483640; Lock -2147483645"
    );
}
