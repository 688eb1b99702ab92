//! The trees of the Python-like language. Types are kept as they are written in bytecode.

pub(super) struct Function {
    pub(super) name: String,
    /// Names and types.
    pub(super) parameters: Vec<(String, String)>,
    pub(super) result: String,
    pub(super) requires: Option<String>,
    pub(super) body: Vec<Statement>,
}

pub(super) enum Statement {
    /// `x = e`, `x: t = e`, `x.f = e`, `a[i] = e`
    Assign(Expression, Option<String>, Expression),
    /// A call, whose result is dropped.
    Evaluate(Expression),
    If(Expression, Vec<Statement>, Vec<Statement>),
    While(Expression, Vec<Statement>),
    Return(Option<Expression>),
}

pub(super) enum Expression {
    /// A number, `true`, `false` or `null`.
    Literal(String),
    Variable(String),
    /// `-e`, `not e`
    Unary(String, Box<Expression>),
    Binary(Box<Expression>, String, Box<Expression>),
    /// A call of a function or of a built-in.
    Call(String, Vec<Expression>),
    Field(Box<Expression>, String),
    Index(Box<Expression>, Box<Expression>),
}
