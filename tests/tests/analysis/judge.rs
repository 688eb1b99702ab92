//! The judge on tasks that a teacher might set. `www/lessons/answers.test.js` has the built-in ones.

use highwater_analysis::Request;
use highwater_analysis::judge::{
    Behaviour, Computes, Judgement, Order, Task, TaskGoal, TaskPart, judge,
};

use crate::{DOWN, bytecode};

const COPY: &str = "
        object List<n> where n = 1 + next.n { int val; List next }
        def copy(l: List) -> List:
            if l == null: return l
            c = new(List)
            c.val = l.val
            c.next = copy(l.next)
            return c";

fn request(source: &str) -> Request {
    Request::new(bytecode(source))
}

fn task(source: &str) -> Task {
    Task::new(request(source), TaskGoal::Bounded)
}

fn returns(value: &str) -> Behaviour {
    Behaviour::Returns { value: Some(value.into()) }
}

#[test]
fn results_that_are_objects_are_compared_by_their_shape() {
    let verdict = |from: &str, to: &str| judge(&task(COPY), &request(&COPY.replace(from, to)));
    assert_eq!(
        verdict("c = new(List)", "c = new(List)\n            c = new(List)"),
        Judgement::Done
    );
    assert_eq!(
        verdict("copy(l.next)", "null"),
        Judgement::Differs {
            input: vec!["2".into()],
            found: returns("#1 = [1, null]"),
            expected: Some(returns("#1 = [1, #2], #2 = [1, null]").into()),
        }
    );
    let narrowed = verdict("-> List:", "-> List requires l.n < 3:");
    assert_eq!(narrowed, Judgement::Narrowed { input: vec!["3".into()] });
    // No list has a negative size, so this rules out nothing.
    assert_eq!(verdict("-> List:", "-> List requires l.n >= 0:"), Judgement::Done);
}

#[test]
fn a_difference_is_found_at_a_constant_of_the_answer() {
    let start = "def f(a, b):\n    return a + b";
    for test in ["a == 777", "b > 123456", "a < -900", "a == 1 and b == 2"] {
        let answer = format!("def f(a, b):\n    if {test}: return 0\n    return b + a");
        let Judgement::Differs { input, found, expected } = judge(&task(start), &request(&answer))
        else {
            panic!("{test} goes unnoticed");
        };
        let sum: i64 = input.iter().map(|number| number.parse::<i64>().unwrap()).sum();
        assert_eq!((found, expected), (returns("0"), Some(returns(&sum.to_string()).into())));
    }
}

#[test]
fn an_input_on_which_the_start_faults_is_not_held_against_an_answer() {
    let start = "def f(n):\n    return 100 // n";
    assert_eq!(judge(&task(start), &request(start)), Judgement::Done);
    let faulty = judge(&task(start), &request("def f(n):\n    return 100 // n + 0 // (n - 3)"));
    let found = Behaviour::Faults { fault: "divided by zero".into() };
    assert_eq!(
        faulty,
        Judgement::Differs { input: vec!["3".into()], found, expected: Some(returns("33").into()) }
    );
}

#[test]
fn a_constant_bound_does_not_excuse_a_run_that_never_ends() {
    let goal = TaskGoal::Growth { least: Order::Constant, most: Order::Constant };
    let task = Task::new(request(DOWN), goal);
    let closed = "def down(n):\n    if n <= 0: return 0\n    return n";
    assert_eq!(judge(&task, &request(closed)), Judgement::Done);
    let endless = judge(&task, &request(&closed.replace("return n", "return tail(down(n))")));
    assert!(
        matches!(endless, Judgement::Differs { found: Behaviour::RunsOn { .. }, .. }),
        "{endless:?}"
    );
}

#[test]
fn a_task_that_is_itself_wrong_passes_nobody() {
    let fault = |change: fn(&mut Task)| {
        let mut task = task(DOWN);
        change(&mut task);
        match judge(&task, &request(DOWN)) {
            Judgement::BadTask { part } => part,
            other => panic!("{other:?}"),
        }
    };
    assert_eq!(fault(|it| it.start.text += "}"), TaskPart::Start);
    assert_eq!(fault(|it| it.start.method = Some("up".into())), TaskPart::Start);
    assert_eq!(fault(|it| it.goal = TaskGoal::LeastStack), TaskPart::Start);
    assert_eq!(
        fault(|it| it.computes = Computes::AsSolution { text: "".into() }),
        TaskPart::Solution
    );
    assert_eq!(fault(|it| it.inputs = Some("m > 0".into())), TaskPart::Inputs);
    assert_eq!(fault(|it| it.inputs = Some("n > 0 and n < 0".into())), TaskPart::Inputs);
}
