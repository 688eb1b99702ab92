//! The rules for bits, against Rust's own operators on all small values and those at the extremes.

use highwater_analysis::{Analysis, Options};
use highwater_program::{parse_formula, read};
use highwater_tests::reading::Point;

/// Its result on numbers of so many bits, unless that overflows.
type Operator = fn(i64, i64, u32) -> Option<i64>;

fn signed(number: i128, width: u32) -> i64 {
    (number << (128 - width) >> (128 - width)) as i64
}

const OPERATORS: [(&str, Operator); 6] = [
    ("and", |a, b, _| Some(a & b)),
    ("or", |a, b, _| Some(a | b)),
    ("xor", |a, b, _| Some(a ^ b)),
    ("shr", |a, b, width| Some(a >> b.rem_euclid(width.into()))),
    ("ushr", |a, b, width| {
        Some(signed(i128::from(a).rem_euclid(1 << width) >> b.rem_euclid(width.into()), width))
    }),
    ("shl", |a, b, width| {
        let product = i128::from(a) << b.rem_euclid(width.into());
        Some(signed(product, width)).filter(|&result| i128::from(result) == product)
    }),
];

/// From −9 to 9, and the numbers around each power of two at which a type ends.
fn values(width: u32) -> Vec<i64> {
    let powers = [5, 6, 7, 8, 15, 16, 31, 32, 63].map(|bits| 1_i128 << bits);
    let near = powers.into_iter().flat_map(|it| [it - 1, it, it + 1, 1 - it, -it, -1 - it]);
    let fits = |number: &i128| i128::from(signed(*number, width)) == *number;
    (-9..=9).chain(near).filter(fits).map(|number| number as i64).collect()
}

/// Whether the postcondition of `f(a, b)`, which runs this code, allows a result.
fn postcondition(
    types: [&str; 3],
    code: &str,
    requires: &str,
) -> impl Fn(i64, i64, i128) -> bool + use<> {
    let [result, a, b] = types;
    let text = format!(
        "class T {{\n  static {result} f({a} a, {b} b);\n    Code:\n      {}\n      {}return\n}}\n{requires}",
        code.replace("; ", "\n      "),
        &result[..1],
    );
    let reading = read(&text);
    let program = reading.program.unwrap_or_else(|| panic!("{text}\n{:?}", reading.diagnostics));
    let method = program.method_named("T.f").unwrap();
    let printed = Analysis::new(&program, Options::default()).declaration(method).postcondition;
    let formula = parse_formula(&printed).unwrap();
    move |a, b, r| {
        Point([("a".into(), a.into()), ("b".into(), b.into()), ("r".into(), r.into())].into())
            .holds(&formula)
    }
}

fn constant(ty: &str, number: i64) -> String {
    if ty == "int" { format!("ldc int {number}") } else { format!("ldc2_w long {number}l") }
}

/// Each operator on `int` and on `long`: its mnemonic, types, width and meaning.
fn instructions() -> impl Iterator<Item = (String, [&'static str; 3], u32, Operator)> {
    [("int", 32), ("long", 64)].into_iter().flat_map(|(ty, width)| {
        OPERATORS.map(|(name, operator)| {
            let second = if name.contains("sh") { "int" } else { ty };
            (format!("{}{name}", &ty[..1]), [ty, ty, second], width, operator)
        })
    })
}

fn width_of(ty: &str) -> u32 {
    if ty == "int" { 32 } else { 64 }
}

#[test]
fn two_variables_allow_the_true_result() {
    let mut checked = 0;
    for (mnemonic, types, width, operator) in instructions() {
        let code =
            format!("{}load_0; {}load {}; {mnemonic}", &types[1][..1], &types[2][..1], width / 32);
        let everything = [i64::MIN, i64::MAX];
        for [of_a, of_b] in [
            [everything; 2],
            [everything, [0, 3]],
            [[0, 9], [1, 5]],
            [[-9, 256], [31, 33]],
            [everything, [2, 63]],
        ] {
            let requires = format!(
                "contract T.f requires {} <= a <= {} && {} <= b <= {}",
                of_a[0], of_a[1], of_b[0], of_b[1]
            );
            let allows =
                postcondition(types, &code, if of_b == everything { "" } else { &requires });
            let within = |width, [least, most]: [i64; 2]| {
                values(width).into_iter().filter(move |it| (least..=most).contains(it))
            };
            for (a, b) in within(width, of_a)
                .flat_map(|a| within(width_of(types[2]), of_b).map(move |b| (a, b)))
            {
                let Some(result) = operator(a, b, width) else { continue };
                assert!(allows(a, b, result.into()), "{mnemonic} {a} {b}, {requires}");
                checked += 1;
            }
        }
    }
    assert!(checked > 50_000, "{checked}");
}

#[test]
fn a_constant_on_either_side_allows_the_true_result() {
    let mut checked = 0;
    for (mnemonic, types @ [ty, _, second], width, operator) in instructions() {
        let (load_a, load_b) =
            (format!("{}load_0", &ty[..1]), format!("{}load {}", &second[..1], width / 32));
        for b in values(width_of(second)) {
            let allows =
                postcondition(types, &format!("{load_a}; {}; {mnemonic}", constant(second, b)), "");
            let is_exact = mnemonic.contains("sh") || (0..=4).contains(&b);
            for (a, result) in
                values(width).into_iter().filter_map(|a| Some((a, operator(a, b, width)?)))
            {
                assert!(allows(a, 0, result.into()), "{mnemonic} {a} {b}");
                let is_alone = [-1, 1].iter().all(|off| !allows(a, 0, i128::from(result) + off));
                assert!(is_alone || !is_exact, "{mnemonic} {a} {b} is loose");
                checked += 1;
            }
        }
        for a in [0, 1, 6, -1, -8, signed(1 << (width - 1), width)] {
            let allows =
                postcondition(types, &format!("{}; {load_b}; {mnemonic}", constant(ty, a)), "");
            for b in values(width_of(second)) {
                assert!(
                    operator(a, b, width).is_none_or(|it| allows(0, b, it.into())),
                    "{mnemonic} {a} {b}"
                );
            }
        }
    }
    assert!(checked > 30_000, "{checked}");
}

#[test]
fn casts_allow_the_true_result_and_narrow_ones_no_other() {
    type Cast = fn(i64) -> i64;
    let casts: [(&str, &str, Cast); 4] = [
        ("int", "iload_0; i2b", |a| (a as i8).into()),
        ("int", "iload_0; i2c", |a| (a as u16).into()),
        ("int", "iload_0; i2s", |a| (a as i16).into()),
        ("long", "lload_0; l2i", |a| (a as i32).into()),
    ];
    for (ty, code, cast) in casts {
        let allows = postcondition(["int", ty, "int"], code, "");
        for a in values(width_of(ty)) {
            assert!(allows(a, 0, cast(a).into()), "{code} {a}");
            assert!(
                ty == "long" && cast(a) != a || !allows(a, 0, i128::from(cast(a)) + 1),
                "{code} {a}"
            );
        }
    }
}

#[test]
fn lcmp_is_exact() {
    let allows = postcondition(["int", "long", "long"], "lload_0; lload_2; lcmp", "");
    for (a, b) in values(64).into_iter().flat_map(|a| values(64).into_iter().map(move |b| (a, b))) {
        (-2..=2).for_each(|r| assert_eq!(allows(a, b, r), r == a.cmp(&b) as i128, "{a} {b}"));
    }
}
