//! Reads the Python-like language. Its texts come from tests, so a mistake in one is a panic.

use std::collections::VecDeque;

use super::tree::{Expression, Function, Statement};

/// Binary operators, from the loosest to the tightest.
const LEVELS: [&[&str]; 5] =
    [&["or"], &["and"], &["<", "<=", ">", ">=", "==", "!="], &["+", "-"], &["*", "//", "%"]];

/// The level of the operand of `not`.
const COMPARISON: usize = 2;

/// Lines that are left, each with its indentation.
type Lines<'a> = VecDeque<(usize, &'a str)>;

/// The functions of a text. Declarations of objects are skipped.
pub(super) fn functions(source: &str) -> Vec<Function> {
    let lines = source.lines().map(|line| (line.len() - line.trim_start().len(), line.trim()));
    let mut lines: Lines =
        lines.filter(|(_, line)| !line.is_empty() && !line.starts_with("object ")).collect();
    let mut functions = Vec::new();
    while let Some((indent, line)) = lines.pop_front() {
        let head = line.strip_prefix("def ").and_then(|head| head.strip_suffix(':')).expect(line);
        let (head, requires) =
            head.split_once(" requires ").map_or((head, None), |(a, b)| (a, Some(b)));
        let (head, result) = head.split_once(" -> ").unwrap_or((head, "int"));
        let (name, parameters) = head.trim_end_matches(')').split_once('(').expect(line);
        let parameters = parameters.split(", ").filter(|it| !it.is_empty());
        let parameters = parameters.map(|it| it.split_once(": ").unwrap_or((it, "int")));
        functions.push(Function {
            name: name.to_owned(),
            parameters: parameters.map(|(name, ty)| (name.to_owned(), ty.to_owned())).collect(),
            result: result.to_owned(),
            requires: requires.map(str::to_owned),
            body: block(&mut lines, indent, ""),
        });
    }
    functions
}

/// The statements after a colon: the `rest` of its line, or the lines deeper than `outer`.
fn block(lines: &mut Lines, outer: usize, rest: &str) -> Vec<Statement> {
    let mut statements = simple_statements(rest);
    while let Some(&(indent, line)) = lines.front().filter(|line| line.0 > outer) {
        lines.pop_front();
        let (head, rest) = line.split_once(':').unwrap_or((line, ""));
        if let Some(test) = head.strip_prefix("if ") {
            let then = block(lines, indent, rest);
            let next = lines.front().filter(|next| next.0 == indent);
            let otherwise = next.and_then(|next| next.1.strip_prefix("else:")).map(|rest| {
                lines.pop_front();
                block(lines, indent, rest)
            });
            statements.push(Statement::If(expression(test), then, otherwise.unwrap_or_default()));
        } else if let Some(test) = head.strip_prefix("while ") {
            statements.push(Statement::While(expression(test), block(lines, indent, rest)));
        } else {
            statements.extend(simple_statements(line));
        }
    }
    statements
}

fn simple_statements(line: &str) -> Vec<Statement> {
    let statement = |text: &str| match (text.strip_prefix("return "), text.split_once(" = ")) {
        _ if text == "return" => Statement::Return(None),
        (Some(result), _) => Statement::Return(Some(expression(result))),
        (_, Some((place, value))) => {
            let (place, ty) = place.split_once(": ").map_or((place, None), |(a, b)| (a, Some(b)));
            Statement::Assign(expression(place), ty.map(str::to_owned), expression(value))
        }
        _ => Statement::Evaluate(expression(text)),
    };
    line.split(';')
        .map(str::trim)
        .filter(|text| !matches!(*text, "" | "pass"))
        .map(statement)
        .collect()
}

fn expression(text: &str) -> Expression {
    let mut tokens = Tokens(text);
    let expression = tokens.binary(0);
    assert_eq!(tokens.peek(), "", "in `{text}`");
    expression
}

/// The text of an expression that has not been read yet.
struct Tokens<'a>(&'a str);

impl<'a> Tokens<'a> {
    fn peek(&self) -> &'a str {
        let rest = self.0.trim_start();
        let is_number = rest.starts_with(|c: char| c.is_ascii_digit());
        let continues = |c: char| c.is_ascii_alphanumeric() || c == '_' || is_number && c == '.';
        let length = match rest.find(|c| !continues(c)).unwrap_or(rest.len()) {
            0 if ["<=", ">=", "==", "!=", "//"].iter().any(|pair| rest.starts_with(pair)) => 2,
            0 => rest.len().min(1),
            length => length,
        };
        &rest[..length]
    }

    fn take(&mut self) -> String {
        let token = self.peek();
        assert!(!token.is_empty(), "an expression ends too early");
        self.0 = &self.0.trim_start()[token.len()..];
        token.to_owned()
    }

    fn accept(&mut self, token: &str) -> bool {
        self.peek() == token && self.take() == token
    }

    fn binary(&mut self, level: usize) -> Expression {
        let Some(operators) = LEVELS.get(level) else { return self.operand() };
        let mut left = self.binary(level + 1);
        while operators.contains(&self.peek()) {
            left =
                Expression::Binary(Box::new(left), self.take(), Box::new(self.binary(level + 1)));
        }
        left
    }

    fn closed_by(&mut self, bracket: &str) -> Expression {
        let inner = self.binary(0);
        assert_eq!(self.take(), bracket);
        inner
    }

    fn operand(&mut self) -> Expression {
        let token = self.take();
        let mut operand = match &*token {
            "not" => return Expression::Unary(token, Box::new(self.binary(COMPARISON))),
            "-" => match self.operand() {
                Expression::Literal(k) if !k.starts_with('-') => {
                    Expression::Literal(format!("-{k}"))
                }
                other => Expression::Unary(token, Box::new(other)),
            },
            "(" => self.closed_by(")"),
            "true" | "false" | "null" => Expression::Literal(token),
            _ if token.starts_with(|c: char| c.is_ascii_digit()) => Expression::Literal(token),
            _ if self.accept("(") => {
                let mut arguments = Vec::new();
                while !self.accept(")") {
                    arguments.push(self.binary(0));
                    self.accept(",");
                }
                Expression::Call(token, arguments)
            }
            _ => Expression::Variable(token),
        };
        loop {
            operand = if self.accept(".") {
                Expression::Field(Box::new(operand), self.take())
            } else if self.accept("[") {
                Expression::Index(Box::new(operand), Box::new(self.closed_by("]")))
            } else {
                return operand;
            };
        }
    }
}
