//! What `once`, `on` and `every` do when they run.

use super::run;

#[test]
fn once_runs_the_first_time_that_it_is_reached() {
    assert_eq!(
        run("long n\nn += 1\nif n > 1\nonce\nLock(n)\nendonce\nendif\nonce named\nEnable\nendonce", 3),
        "Enable | Lock 2"
    );
    assert_eq!(
        run("func f(long n)\nonce\nLock(n)\nendonce\nendfunc\nbegin Test\nf(1)\nf(2)\nend", 1),
        "Lock 1"
    );
}

#[test]
fn handlers_and_the_body_run_in_the_order_written() {
    let body = "Lock(1)\non activate\nLock(2)\nreturn\nLock(9)\nendon\nLock(3)\non activate\nLock(4)\nendon";
    assert_eq!(run(body, 2), "Lock 1; Lock 2; Lock 3; Lock 4 | Lock 1; Lock 3");
}

#[test]
fn a_return_in_the_body_skips_the_rest_of_it_and_no_handler() {
    let body = "long n\nn += 1\nwhile Random(2)\nif n < 3\nreturn\nendif\nbreak\nendwhile\non activate\nEnable\nendon\nLock(n)";
    assert_eq!(run(body, 3), "Random 2; Enable | Random 2 | Random 2; Enable; Lock 3");
}

#[test]
fn each_task_waits_on_its_own_and_drops_its_events_meanwhile() {
    let body = "Lock(0)\nwait 0.5\non activate\nfor i = 1 to 2\nLock(i)\nwait 0.5\nendfor\nendon\nfor i = 7 to 8\nLock(i)\nwait 0.25\nendfor";
    assert_eq!(run(body, 7), "Lock 0; Lock 1 | | Lock 2; Lock 7 | Lock 8 | | Lock 0 | Lock 1");
}

#[test]
fn a_flag_of_the_engine_is_declared_read_and_reset() {
    let body =
        "short OnPCAdd\nonce\nOnPCAdd = 1\nendonce\non add\nLock(OnPCAdd)\nendon\non hit\nEnable\nendon";
    assert_eq!(run(body, 2), "Lock 0");
}

#[test]
fn every_keeps_its_pace() {
    assert_eq!(
        run("long frame\nframe += 1\nevery 0.625\nLock(frame)\nendevery", 10)
            .replace(" |", "")
            .replace("| ", ""),
        "Lock 3 Lock 5 Lock 8 Lock 10"
    );
    assert_eq!(run("every 0\nEnable\nendevery", 2), "Enable | Enable");
    assert_eq!(run("every Random(2) / 2\nEnable\nendevery", 3), "Random 2 | Enable | Random 2");
}
